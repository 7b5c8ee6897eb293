using System.Numerics;

namespace Obsynth.Bounding;

/// <summary>Sums of products of series, by Tₐ T_b = (Tₐ₊b + T|ₐ₋b|) / 2 in time and in the gain.</summary>
internal static class SeriesProduct
{
    // Factors are raised by this many bits, and the upper 64 bits of their product are kept.
    private const int Raise = 8, Dropped = 64 - 2 * Raise;

    // Products this many bits below the largest possible one always go to the spread.
    private const int Negligible = 42;

    /// <summary>The sum of the products. The second factor of each should be the one with fewer terms.</summary>
    /// <param name="pairs">The factors.</param>
    /// <param name="cut">A product of two terms that is below 2 to this power goes to the spread.</param>
    public static Series Dot(IReadOnlyList<(Series A, Series B)> pairs, int cut = int.MinValue / 2)
    {
        pairs = [.. pairs.Where(pair => pair.A.Norm != 0 && pair.B.Norm != 0)];
        var largest = pairs.Count == 0 ? 0 : pairs.Max(pair => pair.A.Exponent + pair.B.Exponent) + Dropped;
        var exponent = largest + BitOperations.Log2((uint)pairs.Count);
        var least = 1L << Math.Clamp(cut - exponent, 2 * Series.Bits - Dropped - Negligible, 62);
        var builder = SeriesBuilder.Start(exponent);
        foreach (var (a, b) in pairs)
        {
            Add(builder, a, b, Math.Min(63, exponent - (a.Exponent + b.Exponent + Dropped)), least);
        }

        return builder.Finish();
    }

    private static void Add(SeriesBuilder builder, Series a, Series b, int shift, long least)
    {
        long Below(long x, long y) => Math.BigMul(x << Raise, y << Raise, out _) >> shift;

        var (keys, units, others) = (a.Keys, a.Units, b.Descending);
        Span<ulong> falls = stackalloc ulong[Degrees.MostVariables];

        // What the spreads can contribute, and then one unit for each rounding.
        var lost = Below(a.Spread, b.Norm) + Below(a.Norm - a.Spread, b.Spread) + 2;
        for (var i = 0; i < keys.Length; i++)
        {
            var (key, used) = (keys[i], Degrees.Chebyshev(keys[i]));
            foreach (var (other, factor, tail) in others)
            {
                var product = Below(units[i], factor);
                if (Math.Abs(product) < least)
                {
                    lost += Below(Math.Abs(units[i]), tail) + 1;
                    break;
                }

                if (!Degrees.CanAdd(key, other))
                {
                    lost += Math.Abs(product) + 1;
                    continue;
                }

                // In a variable that both hold, the degree is either the sum, or lower by twice the smaller one.
                var shared = 0;
                for (var both = used & Degrees.Chebyshev(other); both != 0; both &= both - 1)
                {
                    var variable = BitOperations.TrailingZeroCount(both) / 4;
                    var smaller = Math.Min(Degrees.In(key, variable), Degrees.In(other, variable));
                    falls[shared++] = Degrees.Of(variable, 2 * smaller);
                }

                // A Gray code visits each choice of them by one change at a time.
                var sum = key + other;
                builder.Add(sum, product >> shared);
                for (var choice = 1; choice < 1 << shared; choice++)
                {
                    ref var fall = ref falls[BitOperations.TrailingZeroCount(choice)];
                    (sum, fall) = (sum - fall, 0 - fall);
                    builder.Add(sum, product >> shared);
                }

                lost += 1L << shared;
            }
        }

        builder.Widen(lost);
    }
}
