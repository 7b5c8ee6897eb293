using MathNet.Numerics.LinearAlgebra;
using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Proof.Witnesses;

namespace Obsynth.Proof.Tubes;

/// <summary>The ellipsoid of the points Centre + v with vᵀ Spread⁻¹ v ≤ 1, in floating point.</summary>
internal sealed record Oval(double[] Centre, Matrix<double> Spread)
{
    private const int Rounds = 40;
    private const int ShapeDigits = 3;

    public double LogVolume => Spread.Cholesky().DeterminantLn / 2;

    /// <summary>Nearly the smallest ellipsoid around some points, by Titterington's multiplicative updates.</summary>
    /// <param name="points">At least one point.</param>
    /// <param name="scale">A length along each axis. The ellipsoid is never thinner than a millionth of it.</param>
    /// <param name="centred">Whether its centre must be the origin.</param>
    public static Oval Around(IReadOnlyList<double[]> points, double[] scale, bool centred)
    {
        var n = scale.Length;
        var (active, weights) = (points.ToArray(), points.Select(_ => 1.0).ToArray());
        var oval = Moments(active, weights, scale, centred);
        for (var round = 1; round <= Rounds; round++)
        {
            var gauges = oval.SquaredGauges(active);
            var heaviest = weights.Max();
            weights = [.. weights.Zip(gauges, (weight, gauge) => weight / heaviest * (gauge + (centred ? 1e-9 : 1)))];

            // Points deep inside soon lose their weight, and then only cost time.
            var least = weights.Max() * 1e-3;
            var kept = Enumerable.Range(0, active.Length).Where(i => weights[i] >= least || gauges[i] >= n).ToArray();
            (active, weights) = (Array.ConvertAll(kept, i => active[i]), Array.ConvertAll(kept, i => weights[i]));
            oval = Moments(active, weights, scale, centred);
        }

        return oval with { Spread = oval.Spread * Math.Max(1, oval.SquaredGauges(points).Max()) };
    }

    /// <summary>Stretched by a factor, and then thickened along the axes.</summary>
    public Oval Grown(double factor, IEnumerable<double> padding) =>
        this with
        {
            Spread = Spread * (factor * factor)
                + Matrix<double>.Build.DenseOfDiagonalArray([.. padding.Select(p => p * p)])
        };

    public double Radius(int axis) => Math.Sqrt(Spread[axis, axis]);

    public double[] SquaredGauges(IReadOnlyList<double[]> points)
    {
        var inverse = Spread.Cholesky().Factor.Inverse().ToRowArrays();
        var gauges = new double[points.Count];
        for (var k = 0; k < gauges.Length; k++)
        {
            for (var i = 0; i < inverse.Length; i++)
            {
                var coordinate = 0.0;
                for (var j = 0; j <= i; j++)
                {
                    coordinate += inverse[i][j] * (points[k][j] - Centre[j]);
                }

                gauges[k] += coordinate * coordinate;
            }
        }

        return gauges;
    }

    /// <summary>
    /// In short decimals, and triangular: the first states of the order need only the first coordinates.
    /// </summary>
    /// <param name="order">The states, most relevant first.</param>
    /// <param name="drift">For each state, the centre's further coefficients in the piece's time.</param>
    /// <param name="limits">The range that each state is cut to, if any.</param>
    public Frame ToFrame(int[] order, double[][]? drift = null, Interval?[]? limits = null)
    {
        var n = order.Length;
        var factor = Matrix<double>.Build.Dense(n, n, (i, j) => Spread[order[i], order[j]]).Cholesky().Factor;
        var rows = Enumerable.Range(0, n).Select(state => Array.IndexOf(order, state)).Select((place, state) =>
        {
            // One unit in the last place serves a whole row, and it must resolve the row's own thickness.
            double[] row = [.. factor.Row(place), Centre[state], .. drift?[state] ?? []];
            var more = Math.Floor(Math.Log10(row.Max(Math.Abs))) - Math.Floor(Math.Log10(factor[place, place]));
            return Rounding.Decimals(row, ShapeDigits + (int)more);
        }).ToArray();
        return new(
            [.. rows.Select(
                row => new Polynomial(row[n..].Select((c, power) => (Monomial.Of(Scaled.Time, power), c))))],
            [.. rows.Select(row => row[..n])],
            limits);
    }

    private static Oval Moments(double[][] points, double[] weights, double[] scale, bool centred)
    {
        var (n, total) = (scale.Length, weights.Sum());
        var centre = new double[n];
        for (var i = 0; i < n && !centred; i++)
        {
            centre[i] = points.Select((point, k) => weights[k] * point[i]).Sum() / total;
        }

        return new(centre, Matrix<double>.Build.Dense(n, n, (i, j) =>
        {
            var sum = 0.0;
            for (var k = 0; k < points.Length; k++)
            {
                sum += weights[k] * ((points[k][i] - centre[i]) * (points[k][j] - centre[j]));
            }

            return sum / total * (i == j ? 1 + 1e-9 : 1) + (i == j ? 1e-12 * scale[i] * scale[i] : 0);
        }));
    }
}
