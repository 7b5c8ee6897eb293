using Obsynth.Algebra;
using Obsynth.Solvers;
using Obsynth.Sos.Lowering;

namespace Obsynth.Sos;

/// <summary>
/// A sum-of-squares programme: unknown polynomials, requirements that are affine in them, and a linear objective.
/// Solvers are most accurate where the variables range over about [−1, 1]. Not for use from two threads at once.
/// </summary>
public sealed class SosProgram
{
    // Listing more monomials than this would itself take too long, and no machine could solve the result.
    private const double MostMonomials = 2e6;

    private readonly List<SosConstraint> constraints = [];
    private readonly List<DecisionPolynomial> zeros = [];
    private ReducedProgram? reduced;

    internal int Unknowns { get; private set; }

    internal IReadOnlyList<SosConstraint> Constraints => constraints;

    internal IReadOnlyList<DecisionPolynomial> Zeros => zeros;

    /// <summary>What is minimised: the objective, times <see cref="Sense"/>.</summary>
    internal LinearForm Cost { get; private set; } = LinearForm.Zero;

    internal double Sense { get; private set; } = 1;

    /// <summary>An unknown number.</summary>
    public DecisionPolynomial NewScalar() => NewPolynomial([Monomial.One]);

    /// <summary>An unknown polynomial of at most this total degree.</summary>
    public DecisionPolynomial NewPolynomial(IEnumerable<Variable> variables, int degree) =>
        NewPolynomial(Monomials([.. variables.Distinct()], degree));

    /// <summary>An unknown combination of these monomials.</summary>
    public DecisionPolynomial NewPolynomial(IEnumerable<Monomial> monomials)
    {
        reduced = null;
        return new(this, monomials.Distinct().ToDictionary(monomial => monomial, _ => LinearForm.Of(Unknowns++)));
    }

    /// <summary>Requires a polynomial to equal the sum of these terms.</summary>
    public SosConstraint RequireSumOfSquares(DecisionPolynomial polynomial, IEnumerable<WeightedSquares> terms)
    {
        RequireOwn(polynomial);
        WeightedSquares[] copies = [.. terms.Select(term => term with { Basis = [.. term.Basis] })];
        if (Array.Exists(copies, term => term.Basis.Distinct().Count() < term.Basis.Count))
        {
            throw new ArgumentException("A basis lists a monomial twice.", nameof(terms));
        }

        reduced = null;
        constraints.Add(new(constraints.Count, polynomial, copies));
        return constraints[^1];
    }

    /// <summary>
    /// Requires a polynomial not to be negative on a set, by Putinar's certificate: it is a sum of squares, plus one
    /// times each inequality, plus any polynomial times each equality.
    /// </summary>
    /// <param name="polynomial">The polynomial.</param>
    /// <param name="on">The set; everywhere, if null.</param>
    /// <param name="degree">
    /// The degree of the certificate, in which each multiplier has the highest degree that fits. It is raised to the
    /// least even degree that holds the polynomial and the set's conditions.
    /// </param>
    public SosConstraint RequireNonnegative(DecisionPolynomial polynomial, SemialgebraicSet? on = null, int degree = 0)
    {
        on ??= SemialgebraicSet.Everywhere;
        Polynomial[] conditions = [.. on.Inequalities, .. on.Equalities];
        Variable[] variables = [.. polynomial.Variables.Union(conditions.SelectMany(g => g.Variables))];
        degree = conditions.Select(g => g.Degree).Append(polynomial.Degree).Append(degree).Max();
        degree += degree % 2;
        _ = Count(variables, degree);
        foreach (var equality in on.Equalities)
        {
            polynomial -= NewPolynomial(variables, degree - equality.Degree) * equality;
        }

        return RequireSumOfSquares(polynomial, on.Inequalities.Prepend(Polynomial.One)
            .Select(g => new WeightedSquares(g, Monomials(variables, (degree - g.Degree) / 2))));
    }

    /// <summary>Requires every coefficient of a polynomial to be zero.</summary>
    public void RequireZero(DecisionPolynomial polynomial)
    {
        RequireOwn(polynomial);
        reduced = null;
        zeros.Add(polynomial);
    }

    /// <summary>Sets the objective, which has degree 0, to be made as small as it can be.</summary>
    public void Minimize(DecisionPolynomial objective) => SetObjective(objective, 1);

    /// <summary>Sets the objective, which has degree 0, to be made as large as it can be.</summary>
    public void Maximize(DecisionPolynomial objective) => SetObjective(objective, -1);

    /// <summary>The programme's size, found without solving it.</summary>
    public ProgramSize Measure(bool useSymmetry = true) => Reduce(useSymmetry).Size;

    /// <summary>
    /// Solves the programme. Without an objective, it looks for any point that meets the requirements.
    /// </summary>
    /// <exception cref="ProgramTooLargeException">The programme needs more memory than there is.</exception>
    /// <exception cref="SolverUnavailableException">The chosen solver is not installed.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public SosSolution Solve(
        SolverSettings? settings = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        (settings ??= new()).Validate();
        cancellation.ThrowIfCancellationRequested();
        var program = Reduce(settings.UseSymmetry);
        if (!program.Size.Fits(settings))
        {
            throw new ProgramTooLargeException($"the programme has {program.Size.Describe(settings)}");
        }

        var solver = ISdpSolver.Of(settings.Solver);
        return new(this, program, program.Solve(sdp => solver.Solve(sdp, settings, progress, cancellation)));
    }

    /// <summary>
    /// The programme for other solvers. It is a minimisation, of minus the objective if that is maximised.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The programme has no sum of squares, or its linear conditions alone show that it has no optimum.
    /// </exception>
    public SdpExport Export(bool useSymmetry = true) => Reduce(useSymmetry) is { NeedsSolver: true } program
        ? new(program.Sparse())
        : throw new InvalidOperationException("The programme is settled by its linear conditions: solve it instead.");

    internal ReducedProgram Reduce(bool useSymmetry) =>
        reduced?.UsesSymmetry == useSymmetry ? reduced : reduced = new(this, useSymmetry);

    internal void RequireOwn(DecisionPolynomial polynomial)
    {
        if (polynomial.Owner is { } owner && owner != this)
        {
            throw new ArgumentException("The polynomial has the unknowns of another programme.");
        }
    }

    private static double Count(Variable[] variables, int degree) =>
        Monomial.Count(variables.Length, degree) is <= MostMonomials and var count
            ? count
            : throw new ProgramTooLargeException(FormattableString.Invariant(
                $"degree {degree} in {variables.Length} variables has more than {MostMonomials:N0} monomials"));

    private static IReadOnlyList<Monomial> Monomials(Variable[] variables, int degree) =>
        Count(variables, degree) > 0 ? Monomial.UpTo(variables, degree) : [];

    private void SetObjective(DecisionPolynomial objective, double sense)
    {
        RequireOwn(objective);
        if (objective.Degree > 0)
        {
            throw new ArgumentException($"The objective depends on {objective.Variables[0]}.", nameof(objective));
        }

        (Cost, Sense, reduced) =
            ((objective * sense).Terms.GetValueOrDefault(Monomial.One, LinearForm.Zero), sense, null);
    }
}
