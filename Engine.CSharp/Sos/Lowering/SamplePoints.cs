using Obsynth.Algebra;
using Obsynth.Kernels;
using Obsynth.Solvers.Embedded;

namespace Obsynth.Sos.Lowering;

/// <summary>Points whose values determine any polynomial of an identity.</summary>
internal sealed class SamplePoints
{
    // More candidates than this beyond those needed cost time and memory, and gain no accuracy.
    private const int MostSpare = 1000;

    private readonly Dictionary<Variable, double[]> coordinates;
    private readonly int count;

    private SamplePoints(Dictionary<Variable, double[]> coordinates, int count) =>
        (this.coordinates, this.count) = (coordinates, count);

    public double Bytes => 8.0 * count * (coordinates.Count + 10);

    /// <summary>
    /// Discrete Leja points: elimination with pivoting picks them from candidates in the identity's region. With the
    /// monomials in order of degree, it picks the same points as it would in any better-conditioned basis.
    /// </summary>
    public static SamplePoints Choose(Identity identity, Workers workers)
    {
        var (support, rows) = (identity.Shape.Support, identity.Rows);
        var offered = rows.Length + Math.Min(2 * rows.Length + 30, MostSpare);
        var candidates = new SamplePoints(
            identity.Region.Draw(DecisionPolynomial.VariablesOf(support), offered), offered);
        var (table, extra) = (new DenseMatrix(rows.Length, offered), new double[offered]);
        workers.For(rows.Length, i => candidates.Evaluate(support[rows[i]], table.Row(i)), 4.0 * rows.Length * offered);
        foreach (var (row, relation) in identity.Dependent)
        {
            candidates.Evaluate(support[row], extra);
            foreach (var (other, value) in relation.Unknowns.Zip(relation.Values))
            {
                Vectors.AddScaled(value, extra, table.Row(Array.BinarySearch(rows, other)));
            }
        }

        var chosen = ColumnSelection.Choose(table, workers);
        return new(
            candidates.coordinates.ToDictionary(axis => axis.Key, axis => Array.ConvertAll(chosen, i => axis.Value[i])),
            chosen.Length);
    }

    /// <summary>Writes a monomial's value at each point.</summary>
    public void Evaluate(Monomial monomial, Span<double> values)
    {
        values.Fill(1);
        for (var i = 0; i < monomial.Factors.Count; i++)
        {
            var (variable, power) = monomial.Factors[i];
            for (var axis = coordinates[variable]; power > 0; power--)
            {
                Vectors.Multiply(axis, values, values);
            }
        }
    }

    /// <summary>A basis for the span of these monomials that is orthonormal in the mean over the points.</summary>
    public SampledBasis Orthonormalise(Monomial[] monomials, Workers workers)
    {
        var order = monomials.Length;
        var both = new DenseMatrix(order, count + order);
        var (values, coefficients) = (both.ColumnRange(0, count), both.ColumnRange(count, order));
        coefficients.SetIdentity();
        for (var i = 0; i < order; i++)
        {
            Evaluate(monomials[i], values.Row(i));
        }

        // Cholesky QR. A shift lets it succeed at any conditioning, and the second pass makes up for the first's.
        var (byPoint, gram) = (new DenseMatrix(count, order), new DenseMatrix(order, order));
        for (var pass = 0; pass < 2; pass++)
        {
            values.TransposeTo(byPoint);
            Product.Symmetric(byPoint, gram, workers, scale: 1.0 / count);
            for (var i = 0; i < order; i++)
            {
                gram[i, i] *= 1 + 1e-14 * order;
            }

            Cholesky.TryFactor(gram, workers);
            Triangular.SolveTransposed(gram, both, workers);
        }

        return new(values, coefficients);
    }
}
