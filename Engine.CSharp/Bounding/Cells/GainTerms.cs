namespace Obsynth.Bounding;

/// <summary>The products of Chebyshev polynomials in the gain that some forecasts use, made affine on a box.</summary>
internal sealed class GainTerms(int axes)
{
    private readonly Dictionary<ulong, int> places = [];
    private double[] models = [];

    public int Axes => axes;

    /// <summary>A term's value in the middle of the box, its rise along each axis, and a bound on the rest.</summary>
    public ReadOnlySpan<double> this[int place] => models.AsSpan(place * (axes + 2), axes + 2);

    /// <summary>The number of the term with this key.</summary>
    public int Place(ulong key) => places.TryGetValue(key, out var place) ? place : places[key] = places.Count;

    public void Focus(Box box)
    {
        var factors = box.Lo.Zip(box.Hi, Chebyshev).ToArray();
        Array.Resize(ref models, places.Count * (axes + 2));
        foreach (var (key, place) in places)
        {
            var model = models.AsSpan(place * (axes + 2), axes + 2);
            var (value, linear, curve) = (1.0, 0.0, 0.0);
            for (var axis = 0; axis < axes; axis++)
            {
                var (middle, rise, rest) = factors[axis][Degrees.In(key, Degrees.FirstGain + axis)];
                for (var earlier = 1; earlier <= axis; earlier++)
                {
                    model[earlier] *= middle;
                }

                model[1 + axis] = value * rise;
                curve = curve * (Math.Abs(middle) + Math.Abs(rise) + rest) + linear * (Math.Abs(rise) + rest)
                    + Math.Abs(value) * rest;
                (value, linear) = (value * middle, linear * Math.Abs(middle) + Math.Abs(value * rise));
            }

            (model[0], model[^1]) = (value, curve);
        }
    }

    /// <summary>
    /// Each Chebyshev polynomial between two points: its middle value, its rise to the end, and the rest.
    /// </summary>
    private static (double Value, double Slope, double Curve)[] Chebyshev(double lo, double hi)
    {
        var (mid, radius) = ((lo + hi) / 2, (hi - lo) / 2);
        var models = new (double, double, double)[Degrees.Highest + 1];
        Span<double> before = stackalloc double[Degrees.Highest + 2], now = stackalloc double[Degrees.Highest + 2];
        (before[0], before[1], now[0]) = (mid, radius, 1);
        for (var k = 0; k < models.Length; k++)
        {
            var rest = 0.0;
            for (var power = 2; power <= k; power++)
            {
                rest += Math.Abs(now[power]);
            }

            models[k] = k < 2 || Math.Abs(now[1]) + rest < 1 ? (now[0], now[1], rest) : (0, 0, 1);
            for (var power = k + 1; power >= 0; power--)
            {
                var next = 2 * (mid * now[power] + (power > 0 ? radius * now[power - 1] : 0)) - before[power];
                (before[power], now[power]) = (now[power], next);
            }
        }

        return models;
    }
}
