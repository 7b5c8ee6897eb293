using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Obsynth.Simulation;

/// <summary>
/// e′ = (A − LC) e at one point, in the units of a <see cref="Linearisation"/>, with rows of C of length 1.
/// </summary>
internal sealed class LinearModel
{
    private readonly Linearisation units;
    private readonly Matrix<double> a, c;

    public LinearModel(Linearisation units, double[] point, Matrix<double> a, Matrix<double> c)
    {
        OutputScales = [.. c.RowNorms(2).Select(length => length > 0 ? length : 1)];
        (this.units, Point, this.a, this.c) = (units, point, a, c.MapIndexed((j, _, slope) => slope / OutputScales[j]));
    }

    public double[] Point { get; }

    public double[] OutputScales { get; }

    /// <summary>The count of directions that the outputs reveal.</summary>
    public int Rank => Seen?.RowCount ?? 0;

    /// <summary>Orthonormal rows that span C, CA, CA², …; null if there are none.</summary>
    private Matrix<double>? Seen => field ??= FindSeen();

    /// <summary>From 0 to 1: how directly some output reads a state.</summary>
    public double Directness(int state) => c.Column(state).AbsoluteMaximum();

    /// <summary>The poles under a gain, both in the user's units, the slowest first.</summary>
    public Complex[] Poles(IReadOnlyList<double> gain)
    {
        var l = CreateMatrix.Dense(a.RowCount, c.RowCount, (i, j) => gain[i * c.RowCount + j] / Unit(i, j));
        return [.. (a - l * c).Evd().EigenValues.Select(pole => pole / units.Horizon)
            .OrderByDescending(pole => pole.Real).ThenByDescending(pole => pole.Imaginary)];
    }

    /// <summary>
    /// The steady Kalman gain for diagonal weights. Where hidden modes do not decay, it leaves them out.
    /// </summary>
    public double[]? Kalman(double[] process, double[] sensor)
    {
        var q = CreateMatrix.DenseOfDiagonalArray(process);
        var weighted = c.Transpose().MapIndexed((_, j, slope) => slope / sensor[j]);
        var p = Riccati(a, weighted * c, q);
        if (p is null && Seen is { } s && s.RowCount < a.RowCount)
        {
            Matrix<double> Part(Matrix<double> whole) => s * whole * s.Transpose();
            p = Riccati(Part(a), Part(weighted * c), Part(q)) is { } part ? s.Transpose() * part * s : null;
        }

        return p is null ? null : ToUser(p * weighted);
    }

    /// <summary>
    /// A gain that gives the revealed part these <see cref="Rank"/> distinct poles, of which only one of each conjugate
    /// pair is listed. Several outputs leave a choice, and it takes the smallest gain of a few.
    /// </summary>
    public double[]? Place(Complex[] poles)
    {
        if (Seen is not { } s)
        {
            return null;
        }

        // A left eigenvector t for the pole λ has t (A − λ) = g C, where g = t L may be chosen freely.
        var (part, sensors) = ((s * a * s.Transpose()).ToComplex(), (c * s.Transpose()).ToComplex());
        var responses = Array.ConvertAll(poles, pole =>
            sensors * (part - pole * CreateMatrix.DenseIdentity<Complex>(Rank)).Inverse());
        var random = new Random(0);
        return Enumerable.Range(0, c.RowCount == 1 ? 1 : 32).Select(_ =>
        {
            var rows = poles.Zip(responses).SelectMany(pole =>
            {
                var isReal = pole.First.Imaginary == 0;
                var g = CreateVector.Dense(c.RowCount, _ =>
                    new Complex(random.NextDouble() - 0.5, isReal ? 0 : random.NextDouble() - 0.5));
                var t = g * pole.Second;
                return new[] { (T: t.Real(), G: g.Real()), (T: t.Imaginary(), G: g.Imaginary()) }.Take(isReal ? 1 : 2);
            }).ToArray();
            return s.Transpose() * CreateMatrix.DenseOfRowVectors(rows.Select(row => row.T))
                .Solve(CreateMatrix.DenseOfRowVectors(rows.Select(row => row.G)));
        }).Where(l => double.IsFinite(l.FrobeniusNorm())).MinBy(l => l.FrobeniusNorm()) is { } least
            ? ToUser(least) : null;
    }

    /// <summary>
    /// The stabilising P of AP + PAᵀ − PGP + Q = 0, from the sign function of its Hamiltonian; or null.
    /// </summary>
    private static Matrix<double>? Riccati(Matrix<double> a, Matrix<double> g, Matrix<double> q)
    {
        var n = a.RowCount;
        var sign = a.Transpose().Append(-g).Stack((-q).Append(-a));
        for (var iteration = 0; iteration < 60; iteration++)
        {
            var inverse = sign.Inverse();
            var scale = Math.Sqrt(inverse.FrobeniusNorm() / sign.FrobeniusNorm());
            (var last, sign) = (sign, (scale * sign + inverse / scale) / 2);
            if ((sign - last).FrobeniusNorm() < 1e-9 * sign.FrobeniusNorm())
            {
                var shifted = sign + CreateMatrix.DenseIdentity<double>(2 * n);
                var p = shifted.SubMatrix(0, 2 * n, n, n).QR().Solve(-shifted.SubMatrix(0, 2 * n, 0, n));
                var residual = (a * p + p * a.Transpose() - p * g * p + q).FrobeniusNorm();
                return residual < 1e-5 * (q + p * g * p).FrobeniusNorm() ? p : null;
            }
        }

        return null;
    }

    private Matrix<double>? FindSeen()
    {
        var (basis, pending) = (new List<MathNet.Numerics.LinearAlgebra.Vector<double>>(), c.EnumerateRows().ToList());
        for (var k = 0; k < pending.Count && basis.Count < a.RowCount; k++)
        {
            var rest = basis.Concat(basis).Aggregate(pending[k], (row, other) => row - row * other * other);
            if (rest.L2Norm() > 1e-9 * Math.Max(1, pending[k].L2Norm()))
            {
                basis.Add(rest.Normalize(2));
                pending.Add(basis[^1] * a);
            }
        }

        return basis.Count == 0 ? null : CreateMatrix.DenseOfRowVectors(basis);
    }

    private double Unit(int state, int output) => units.Scales[state] / units.Horizon / OutputScales[output];

    private double[] ToUser(Matrix<double> gain) =>
        gain.MapIndexed((i, j, entry) => entry * Unit(i, j)).ToRowMajorArray();
}
