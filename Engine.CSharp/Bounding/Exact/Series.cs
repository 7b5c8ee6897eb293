using Obsynth.Algebra;

namespace Obsynth.Bounding;

/// <summary>
/// A function on the unit box, known to lie within <see cref="Spread"/> of a polynomial, whose terms
/// <see cref="Degrees"/> describes. All figures are whole multiples of 2^<see cref="Exponent"/>. Each operation adds
/// what it rounds or leaves out to the spread, so its result holds the exact one. No term exceeds its coefficient on
/// the box.
/// </summary>
internal sealed class Series(ulong[] keys, long[] units, long spread, int exponent)
{
    /// <summary>The <see cref="Norm"/> is at most a little above 2 to this power, so no operation overflows.</summary>
    public const int Bits = 54;

    public static Series One { get; } = Of(1);

    public static Series MinusOne { get; } = Of(-1);

    /// <summary>Each term's <see cref="Degrees"/>.</summary>
    public ulong[] Keys => keys;

    /// <summary>Each term's coefficient.</summary>
    public long[] Units => units;

    public long Spread { get; } = spread;

    public int Exponent => exponent;

    /// <summary>The sum of the coefficients' magnitudes and the spread.</summary>
    public long Norm { get; } = spread + Mass(units);

    /// <summary>The function's absolute value is at most this.</summary>
    public Rational Magnitude => Rational.Dyadic(Norm, exponent);

    public Interval Range
    {
        get
        {
            var constant = Array.IndexOf(keys, 0UL) is >= 0 and var i ? units[i] : 0;
            var radius = Norm - Math.Abs(constant);
            return Interval.Around(Rational.Dyadic(constant, exponent), Rational.Dyadic(radius, exponent));
        }
    }

    /// <summary>The polynomial alone, as an exact function in its own right.</summary>
    public Series Centre => Spread == 0 ? this : new(keys, units, 0, exponent);

    /// <summary>The terms, the largest first, each with the sum of the magnitudes from it to the end.</summary>
    public (ulong Key, long Units, long Tail)[] Descending => field ??= Sorted();

    public static Series operator +(Series a, Series b) => Sum([a, b]);

    public static Series operator -(Series a, Series b) => SeriesProduct.Dot([(a, One), (b, MinusOne)]);

    public static Series operator *(Series a, Series b) => SeriesProduct.Dot([(a, b)]);

    public static Series Sum(IEnumerable<Series> summands) => SeriesProduct.Dot([.. summands.Select(s => (s, One))]);

    /// <summary>A constant, or any function with values in the interval.</summary>
    public static Series Of(Interval values) => Of([(0, values.Mid)], values.Radius);

    /// <summary>A variable that runs over the interval.</summary>
    public static Series Over(Interval values, int variable) =>
        Of([(0, values.Mid), (Degrees.Of(variable, 1), values.Radius)], 0);

    public static Series Of(IReadOnlyList<(ulong Key, Rational Coefficient)> terms, Rational radius)
    {
        var total = terms.Aggregate(radius, (sum, term) => sum + term.Coefficient.Abs());
        var shift = Bits - 1 - total.Magnitude;
        var builder = SeriesBuilder.Start(-shift);
        foreach (var (key, coefficient) in terms)
        {
            var (below, above) = ((long)coefficient.Floor(shift), -(long)(-coefficient).Floor(shift));
            builder.Add(key, below);
            builder.Widen(above - below);
        }

        builder.Widen(-(long)(-radius).Floor(shift));
        return builder.Finish();
    }

    public double Coefficient(int term) => Math.ScaleB(units[term], exponent);

    /// <summary>The function where a variable is 1, or else -1.</summary>
    public Series At(int variable, bool isUpper)
    {
        var builder = SeriesBuilder.Start(exponent);
        for (var i = 0; i < keys.Length; i++)
        {
            var keeps = isUpper || Degrees.In(keys[i], variable) % 2 == 0;
            builder.Add(Degrees.With(keys[i], variable, 0), keeps ? units[i] : -units[i]);
        }

        builder.Widen(Spread);
        return builder.Finish();
    }

    /// <summary>The derivative of the <see cref="Centre"/>. Tₖ′ is 2k (Tₖ₋₁ + Tₖ₋₃ + …), with half of T₀.</summary>
    public Series Derivative(int variable)
    {
        var (builder, isPower) = (SeriesBuilder.Start(exponent), (Degrees.Of(variable, 1) & Degrees.Errors) != 0);
        for (var i = 0; i < keys.Length; i++)
        {
            var degree = Degrees.In(keys[i], variable);
            for (var lower = degree - 1; lower >= 0; lower -= isPower ? degree : 2)
            {
                builder.Add(
                    Degrees.With(keys[i], variable, lower), units[i] * degree * (isPower || lower == 0 ? 1 : 2));
            }
        }

        return builder.Finish();
    }

    private static long Mass(long[] units)
    {
        var mass = 0L;
        foreach (var unit in units)
        {
            mass = checked(mass + Math.Abs(unit));
        }

        return mass;
    }

    private (ulong, long, long)[] Sorted()
    {
        int[] order = [.. Enumerable.Range(0, keys.Length).OrderByDescending(i => Math.Abs(units[i]))];
        var (sorted, tail) = (new (ulong, long, long)[order.Length], Norm - Spread);
        foreach (var (place, i) in order.Index())
        {
            sorted[place] = (keys[i], units[i], tail);
            tail -= Math.Abs(units[i]);
        }

        return sorted;
    }
}
