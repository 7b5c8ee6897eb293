using System.Numerics;
using System.Runtime.CompilerServices;

namespace Obsynth.Bounding;

/// <summary>
/// Where a vector's worth of errors can be, over a box of gains: at Centre + Slopes·s + w, for the place s of the gain
/// in the box, and some w in the ellipsoid whose matrix is Shape. Unlike a box, an ellipsoid does not grow by being
/// turned.
/// </summary>
internal sealed class Bundle(int states, int axes)
{
    public Vector<double>[] Centre { get; } = new Vector<double>[states];

    /// <summary>A row for each state, with an entry for each axis.</summary>
    public Vector<double>[] Slopes { get; } = new Vector<double>[states * axes];

    public Vector<double>[] Shape { get; } = new Vector<double>[states * states];

    /// <summary>How far each coordinate can be from the centre.</summary>
    public Vector<double>[] Radius { get; } = new Vector<double>[states];
}

/// <summary>
/// The checked forecasts over one part of the horizon, in floating point. Not for use from two threads.
/// </summary>
internal sealed class Stage
{
    // This part of each magnitude is added to the bounds. It is far above all that floating point loses.
    private const double Rounding = 1e-11;

    private readonly int states, axes, count;
    private readonly (int Parent, int Error)[] monomials;
    private readonly (int Place, int Lower, double Power)[] derivatives;
    private readonly (int Error, int Monomial, int GainTerm, double Coefficient)[] terms;
    private readonly double[] slack;

    // For each error, rows over the monomials: coefficients, their slope on each axis, then the three rows of the
    // bound.
    private readonly double[] table;

    // Rows over the monomials: their values, their derivative by each error, then what the bound's three rows multiply.
    private readonly Vector<double>[] features, linear, jacobian, product, fresh;

    /// <param name="forecasts">One for each error.</param>
    /// <param name="gainTerms">Numbers the terms in the gain.</param>
    public Stage(Forecast[] forecasts, GainTerms gainTerms)
    {
        (states, axes) = (forecasts.Length, gainTerms.Axes);
        var keys = new List<ulong> { 0 };
        var lower = new List<(int Monomial, int Error, int Lower, double Power)>();
        terms = [.. forecasts.SelectMany((forecast, error) => forecast.Start.Keys.Select((key, i) =>
            (error, Place(key & Degrees.Errors), gainTerms.Place(key & ~Degrees.Errors),
                forecast.Start.Coefficient(i))))];
        count = keys.Count;
        monomials = [(0, 0), .. lower.DistinctBy(d => d.Monomial).Select(d => (d.Lower, d.Error))];
        derivatives = [.. lower.Select(d => ((1 + d.Error) * count + d.Monomial, d.Lower, d.Power))];
        slack = Array.ConvertAll(forecasts, f => f.Slack.ToDouble() * (1 + Rounding) + Rounding);
        (table, features) = (new double[states * (axes + 4) * count], new Vector<double>[(states + 4) * count]);
        (linear, fresh) = (new Vector<double>[count], new Vector<double>[states]);
        (jacobian, product) = (new Vector<double>[states * states], new Vector<double>[states * states]);

        // Each monomial comes after all that divide it.
        int Place(ulong key)
        {
            if (keys.IndexOf(key) is >= 0 and var known)
            {
                return known;
            }

            var divisors = Enumerable.Range(0, states)
                .Select(error => (Error: error, Power: Degrees.In(key, Degrees.FirstError + error)))
                .Where(d => d.Power > 0)
                .Select(d => (d.Error, d.Power, Lower: Place(key - Degrees.Of(Degrees.FirstError + d.Error, 1))))
                .ToArray();
            lower.AddRange(divisors.Select(d => (keys.Count, d.Error, d.Lower, (double)d.Power)));
            keys.Add(key);
            return keys.Count - 1;
        }
    }

    /// <summary>The multiplications in an <see cref="Advance"/>, about.</summary>
    public int Cost => count * (states * (states + axes + 4) + 10) + 3 * states * states * states + 40;

    /// <summary>Takes the gain's terms as they are on a box.</summary>
    public void Focus(GainTerms gainTerms)
    {
        Array.Clear(table);
        foreach (var (error, monomial, gainTerm, coefficient) in terms)
        {
            var model = gainTerms[gainTerm];
            var first = error * (axes + 4) * count + monomial;
            for (var row = 0; row <= axes; row++)
            {
                table[first + row * count] += coefficient * model[row];
            }

            table[first + (axes + 3) * count] += Math.Abs(coefficient) * (model[axes + 1] + Rounding);
        }

        for (var error = 0; error < states; error++)
        {
            var rows = table.AsSpan(error * (axes + 4) * count);
            for (var k = 0; k < (axes + 1) * count; k++)
            {
                rows[(axes + (k < count ? 1 : 2)) * count + k % count] += Math.Abs(rows[k]);
            }
        }
    }

    /// <summary>
    /// Moves a bundle to the stage's end: its linear part exactly, with a bound on the rest added to its ellipsoid.
    /// </summary>
    public void Advance(Bundle bundle)
    {
        Expand(bundle);
        var (n, slopes) = (states, bundle.Slopes);
        for (var i = 0; i < n; i++)
        {
            var rows = table.AsSpan(i * (axes + 4) * count);
            bundle.Centre[i] = Dot(rows[..count], features);
            for (var j = 0; j < n; j++)
            {
                jacobian[i * n + j] = Dot(rows[..count], features.AsSpan((1 + j) * count));
            }

            fresh[i] = Dot(rows.Slice((axes + 1) * count, 3 * count), features.AsSpan((1 + n) * count))
                + new Vector<double>(slack[i]);
        }

        for (var axis = 0; axis < axes; axis++)
        {
            for (var i = 0; i < n; i++)
            {
                product[i] = Dot(table.AsSpan((i * (axes + 4) + 1 + axis) * count, count), features)
                    + Turned(i, slopes, axis, axes);
            }

            for (var i = 0; i < n; i++)
            {
                slopes[i * axes + axis] = product[i];
            }
        }

        Enclose(bundle);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Dot(ReadOnlySpan<double> coefficients, ReadOnlySpan<Vector<double>> values)
    {
        var sum = Vector<double>.Zero;
        values = values[..coefficients.Length];
        for (var k = 0; k < values.Length; k++)
        {
            sum += values[k] * coefficients[k];
        }

        return sum;
    }

    /// <summary>A row of the Jacobian times a strided vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Turned(int row, Vector<double>[] values, int first, int stride)
    {
        var sum = Vector<double>.Zero;
        for (var j = 0; j < states; j++)
        {
            sum += jacobian[row * states + j] * values[first + j * stride];
        }

        return sum;
    }

    /// <summary>
    /// Each monomial about the centre, with bounds on its part beyond first order, on its change, and on itself.
    /// </summary>
    private void Expand(Bundle bundle)
    {
        var curve = features.AsSpan((1 + states) * count, count);
        var change = features.AsSpan((2 + states) * count, count);
        var whole = features.AsSpan((3 + states) * count, count);
        features[0] = whole[0] = Vector<double>.One;
        for (var k = 1; k < count; k++)
        {
            var (parent, error) = monomials[k];
            var (centre, radius) = (bundle.Centre[error], bundle.Radius[error]);
            var size = Vector.Abs(centre);
            features[k] = features[parent] * centre;
            curve[k] = curve[parent] * (size + radius) + linear[parent] * radius;
            linear[k] = linear[parent] * size + Vector.Abs(features[parent]) * radius;
            change[k] = linear[k] + curve[k];
            whole[k] = whole[parent] * (size + radius);
        }

        foreach (var (place, lower, power) in derivatives)
        {
            features[place] = features[lower] * power;
        }
    }

    /// <summary>
    /// Turns the ellipsoid, and adds the new remainder's box. A sum of ellipsoids Pₖ lies in (Σ aₖ) Σ Pₖ / aₖ for any
    /// positive aₖ, and a box is a sum of flat ones. The roots of the traces give the least trace.
    /// </summary>
    private void Enclose(Bundle bundle)
    {
        var (n, shape) = (states, bundle.Shape);
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < n; j++)
            {
                product[i * n + j] = Turned(i, shape, j, n);
            }
        }

        var (trace, added) = (new Vector<double>(1e-200), Vector<double>.Zero);
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                shape[i * n + j] = Turned(j, product, i * n, 1);
            }

            (trace, added) = (trace + Vector.Abs(shape[i * n + i]), added + fresh[i]);
        }

        var old = Vector.SquareRoot(trace);
        var growth = (old + added) / old;
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                shape[j * n + i] = shape[i * n + j] *= growth;
            }

            shape[i * n + i] += (old + added) * (fresh[i] + old * Rounding);
            var radius = Vector.SquareRoot(shape[i * n + i]);
            for (var axis = 0; axis < axes; axis++)
            {
                radius += Vector.Abs(bundle.Slopes[i * axes + axis]);
            }

            bundle.Radius[i] = radius * (1 + Rounding);
        }
    }
}
