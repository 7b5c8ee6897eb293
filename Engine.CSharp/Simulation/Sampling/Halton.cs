namespace Obsynth.Simulation;

/// <summary>Halton's low-discrepancy sequence in the open unit cube, with each digit permuted at random.</summary>
internal sealed class Halton
{
    private readonly double[][][] digits;

    public Halton(int dimension, int seed)
    {
        var random = new Random(seed);
        digits = [.. Primes().Take(dimension).Select(radix =>
            Enumerable.Range(1, (int)Math.Ceiling(32 / Math.Log2(radix))).Select(place =>
            {
                double[] values = [.. Enumerable.Range(0, radix).Select(digit => digit * Math.Pow(radix, -place))];
                random.Shuffle(values);
                return values;
            }).ToArray())];
    }

    public double[] this[int index]
    {
        get
        {
            var point = new double[digits.Length];
            for (var i = 0; i < point.Length; i++)
            {
                var (rest, sum) = (index, 1e-14);
                foreach (var place in digits[i])
                {
                    (rest, var digit) = Math.DivRem(rest, place.Length);
                    sum += place[digit];
                }

                point[i] = sum;
            }

            return point;
        }
    }

    private static IEnumerable<int> Primes() =>
        Enumerable.Range(2, int.MaxValue - 2).Where(n =>
            Enumerable.Range(2, (int)Math.Sqrt(n) - 1).All(d => n % d != 0));
}
