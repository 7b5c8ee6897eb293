using Obsynth.Algebra;
using Obsynth.Kernels;
using Obsynth.Solvers;
using Obsynth.Sos.Lowering;

namespace Obsynth.Sos;

/// <summary>The outcome of a solve. Asking for a value where there is none throws.</summary>
public sealed class SosSolution
{
    private const double FeasibleResidual = 1e-6;

    private readonly SosProgram program;
    private readonly ReducedProgram reduced;
    private readonly SdpSolution found;
    private readonly double[] unknowns;

    internal SosSolution(SosProgram program, ReducedProgram reduced, SdpSolution found)
    {
        (this.program, this.reduced, this.found) = (program, reduced, found);
        unknowns = found.Point is { } point ? reduced.Restore(point.Free) : [];
        Objective = HasValues ? program.Sense * program.Cost.Evaluate(unknowns) : double.NaN;
    }

    /// <summary>How the solve ended.</summary>
    public SolverStatus Status => found.Status;

    /// <summary>Whether there is a point. After a limit, it may be far from meeting the requirements.</summary>
    public bool HasValues => found.Point is not null;

    /// <summary>Whether there is a point, and it meets the requirements to the tolerance, or to 1e-6.</summary>
    public bool IsFeasible => Status == SolverStatus.Optimal || Residual <= FeasibleResidual;

    /// <summary>The objective at the point; NaN where there is none.</summary>
    public double Objective { get; }

    /// <summary>
    /// The relative distance between the objective and the solver's bound on it; NaN without a point.
    /// </summary>
    public double Gap => found.Point?.Gap ?? double.NaN;

    /// <summary>The largest relative error in an identity; NaN without a point.</summary>
    public double Residual => found.Point?.Residual ?? double.NaN;

    /// <summary>The iterations that the solver took.</summary>
    public int Iterations => found.Iterations;

    /// <summary>What an outside solver said of a failure.</summary>
    public string? Message => found.Message;

    /// <summary>The work done. For an outside solver, what the embedded one would usually do.</summary>
    internal double Flops => found.Flops > 0 ? found.Flops : reduced.Size.Flops;

    private SdpPoint Point =>
        found.Point ?? throw new InvalidOperationException($"The solve has no values: its status is {Status}.");

    /// <summary>The value of each coefficient.</summary>
    public IReadOnlyDictionary<Monomial, double> Coefficients(DecisionPolynomial polynomial) => Evaluate(polynomial);

    /// <summary>The polynomial at the solution, with each coefficient the decimal that it prints as.</summary>
    public Polynomial Value(DecisionPolynomial polynomial) =>
        new(Evaluate(polynomial).Select(term => (term.Key, Rational.FromDecimal(term.Value))));

    /// <summary>The value of a polynomial of degree 0.</summary>
    public double Scalar(DecisionPolynomial scalar) => scalar.Degree == 0
        ? Evaluate(scalar).GetValueOrDefault(Monomial.One)
        : throw new ArgumentException($"The polynomial depends on {scalar.Variables[0]}.", nameof(scalar));

    /// <summary>The polynomials whose squares make up one term: a row of coefficients in its basis for each.</summary>
    public double[][] Factor(SosConstraint constraint, int term)
    {
        var (width, rows) = (constraint.Terms[term].Basis.Count, new List<double[]>());
        foreach (var (block, factor) in Blocks(constraint).Where(pair => pair.Block.Term == term))
        {
            for (var i = 0; i < factor.Rows; i++)
            {
                rows.Add(new double[width]);
                Vectors.ScatterAdd(1 / Math.Sqrt(block.Scale), factor.Row(i), block.Members, rows[^1]);
            }
        }

        return [.. rows];
    }

    /// <summary>
    /// The sum of the magnitudes of the coefficients by which a constraint's identity fails. Up to rounding, its
    /// polynomial is at least minus this wherever the weights are not negative and all variables are in [−1, 1].
    /// </summary>
    public double Remainder(SosConstraint constraint) => Rest(constraint).Values.Sum(Math.Abs);

    /// <summary>
    /// The same bound from the coefficients in Chebyshev's basis. It is far smaller at a high degree, where those of
    /// monomials are large and cancel.
    /// </summary>
    internal double ChebyshevRemainder(SosConstraint constraint)
    {
        var rest = Rest(constraint);
        foreach (var z in DecisionPolynomial.VariablesOf(rest.Keys))
        {
            // zⁿ = 2⁻ⁿ Σₖ C(n, k) T|n − 2k|(z), and from here on a power of z stands for Chebyshev's polynomial.
            var converted = new Dictionary<Monomial, double>();
            foreach (var (monomial, value) in rest)
            {
                var (n, share) = (monomial.PowerOf(z), Math.ScaleB(value, -monomial.PowerOf(z)));
                for (var k = 0; k <= n; share *= (double)(n - k) / ++k)
                {
                    var term = k == 0 || k == n ? monomial : monomial.With(z, Math.Abs(n - 2 * k));
                    converted[term] = converted.GetValueOrDefault(term) + share;
                }
            }

            rest = converted;
        }

        return rest.Values.Sum(Math.Abs);
    }

    private Dictionary<Monomial, double> Rest(SosConstraint constraint)
    {
        var (identity, rest) = (IdentityOf(constraint), Evaluate(constraint.Polynomial));
        var sums = new double[identity.Shape.Support.Length];
        foreach (var (block, factor) in Blocks(constraint))
        {
            var gram = new DenseMatrix(factor.Columns, factor.Columns);
            Product.Symmetric(factor, gram, Workers.Serial);
            block.ForEachEntry((equation, i, j, value) => sums[equation] += (i == j ? 1 : 2) * value * gram[i, j]);
        }

        foreach (var (row, monomial) in identity.Shape.Support.Index())
        {
            rest[monomial] = rest.GetValueOrDefault(monomial) - sums[row];
        }

        return rest;
    }

    private Dictionary<Monomial, double> Evaluate(DecisionPolynomial polynomial)
    {
        _ = Point;
        program.RequireOwn(polynomial);
        return polynomial.Terms.Values.Any(form => form.Unknowns[^1] >= unknowns.Length)
            ? throw new ArgumentException("The polynomial has unknowns that were added after the solve.")
            : polynomial.Terms.ToDictionary(term => term.Key, term => term.Value.Evaluate(unknowns));
    }

    private Identity IdentityOf(SosConstraint constraint) =>
        constraint.Index < reduced.Identities.Length && program.Constraints[constraint.Index] == constraint
            ? reduced.Identities[constraint.Index]
            : throw new ArgumentException("The constraint was not part of this solve.", nameof(constraint));

    private IEnumerable<(WeightedBlock Block, DenseMatrix Factor)> Blocks(SosConstraint constraint)
    {
        var (identity, factors) = (IdentityOf(constraint), Point.Factors);
        return identity.Blocks.Select((block, s) => (block, factors[reduced.FirstBlock[constraint.Index] + s]));
    }
}
