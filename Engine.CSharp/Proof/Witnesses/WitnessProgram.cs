using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Sos;

namespace Obsynth.Proof.Witnesses;

/// <summary>An inequality of a programme, and how to read its witness from a solution.</summary>
/// <param name="Witness">The witness, rounded.</param>
/// <param name="Remainder">About how far below zero the checker's bound will be.</param>
internal sealed record Inequality(Func<SosSolution, Witness> Witness, Func<SosSolution, double> Remainder);

/// <summary>A sum-of-squares programme whose inequalities come with witnesses for <see cref="Positivity"/>.</summary>
internal sealed class WitnessProgram
{
    // Each corner repeats a whole constraint. Past these sizes, it is cheaper to bound the terms that jump apart.
    private const int MostCornerVariables = 3, MostTermsAtCorners = 600;

    public SosProgram Program { get; } = new();

    /// <summary>
    /// The largest lower bound of a known polynomial, up to 1, with its witness. Null if the solver fails.
    /// </summary>
    public static (double Bound, Witness Witness)? LowerBound(
        Polynomial polynomial, Domain domain, int extraDegree, Workshop workshop, double gap = 1e-4)
    {
        var program = new WitnessProgram();
        var bound = program.Program.NewScalar();
        var inequality = program.Require(polynomial - bound, domain, extraDegree);
        program.Require(1.0 - bound, new([]));
        program.Program.Maximize(bound);
        return workshop.Solve(program.Program, gap) is { } solution
            ? (solution.Scalar(bound) - inequality.Remainder(solution), inequality.Witness(solution))
            : null;
    }

    /// <summary>A witness that a known polynomial is positive on a domain; null if none is found.</summary>
    public static Witness? Positive(Polynomial polynomial, Domain domain, Workshop workshop)
    {
        var highest = domain.Constraints.Select(c => c.Margin.Degree).Append(polynomial.Degree + 2).Max();
        var extras = new[] { 0, (highest - polynomial.Degree + 1) / 2 * 2 };
        return extras.Select(extra => LowerBound(polynomial, domain, extra, workshop))
            .FirstOrDefault(found => found?.Bound > 1e-5)?.Witness;
    }

    /// <summary>Requires a polynomial not to be negative on a domain.</summary>
    /// <param name="polynomial">In scaled variables.</param>
    /// <param name="domain">The domain.</param>
    /// <param name="extraDegree">An even degree to give the multipliers beyond the least.</param>
    public Inequality Require(DecisionPolynomial polynomial, Domain domain, int extraDegree = 0)
    {
        var corners = Corners(polynomial, domain);
        if (corners.Count <= 1
            || !corners.TrueForAll(polynomial.Variables.Contains)
            || (corners.Count <= MostCornerVariables
                && polynomial.Support.Count << corners.Count <= MostTermsAtCorners))
        {
            return AtCorners(polynomial, domain, corners, extraDegree);
        }

        // Doubts sort before signals, so a product of the two goes with its doubt, and has four corners.
        List<(DecisionPolynomial Polynomial, Inequality Inequality)> parts = [];
        foreach (var variable in corners)
        {
            var terms = Keep(polynomial, m => m.PowerOf(variable) > 0);
            if (terms.Support.Count > 0)
            {
                var jumping = Corners(terms, domain);
                var cover = Program.NewPolynomial(
                    Bounds(terms.Variables.Except(jumping), terms.Support, 0).Products(1));
                parts.Add((cover + terms, AtCorners(cover + terms, domain, jumping, extraDegree)));
                polynomial = Keep(polynomial, m => m.PowerOf(variable) == 0) - cover;
            }
        }

        var rest = AtCorners(polynomial, domain, [], extraDegree);
        return new(
            solution => rest.Witness(solution) with
            {
                Parts = [.. parts.Select(part =>
                    (Rounding.Polynomial(solution.Coefficients(part.Polynomial)), part.Inequality.Witness(solution)))],
            },
            solution => rest.Remainder(solution) + parts.Sum(part => part.Inequality.Remainder(solution)));
    }

    private static DecisionPolynomial Keep(DecisionPolynomial polynomial, Func<Monomial, bool> keep) =>
        polynomial.Map(m => keep(m) ? m : Polynomial.Zero);

    private static DegreeBounds Bounds(IEnumerable<Variable> variables, IEnumerable<Monomial> support, int extra) =>
        new([.. variables.Distinct().Order(Variable.ByName)], [.. support], extra);

    private static List<Variable> Corners(DecisionPolynomial polynomial, Domain domain) =>
        [.. polynomial.Variables.Concat(domain.Constraints.SelectMany(c => c.Margin.Variables))
            .Where(Scaled.Jumps)
            .Distinct()
            .Where(z =>
                Positivity.IsWorstAtCorners(z, polynomial.Support.Select(m => m.PowerOf(z)).Append(0).Max(), domain))
            .Order(Variable.ByName)];

    private Inequality AtCorners(DecisionPolynomial polynomial, Domain domain, List<Variable> corners, int extraDegree)
    {
        List<(DecisionPolynomial Polynomial, Domain Domain)> cases = [(polynomial, domain)];
        foreach (var z in corners)
        {
            cases =
                [.. cases.SelectMany(_ => (int[])[-1, 1], (c, end) => (c.Polynomial.At(z, end), c.Domain.At(z, end)))];
        }

        var each = cases.ConvertAll(c => ByMultipliers(c.Polynomial, c.Domain, extraDegree));
        return new(
            solution => new(corners, each.ConvertAll(c => c.Witness(solution).Cases[0]), []),
            solution => each.Max(c => c.Remainder(solution)));
    }

    private Inequality ByMultipliers(DecisionPolynomial polynomial, Domain domain, int extraDegree)
    {
        if (polynomial.Support.Count == 0)
        {
            return new(_ => Witness.None, _ => 0);
        }

        var constraints = UsefulConstraints.Of(domain, polynomial.Variables)
            .Prepend(domain.Find(Domain.Plain)).ToList();
        var essential = constraints.Where(c => c.Kind != ConstraintKind.Ambient).SelectMany(c => c.Margin.Monomials);
        var bounds = Bounds(
            polynomial.Variables.Concat(constraints.SelectMany(c => c.Margin.Variables)),
            polynomial.Support.Concat(essential),
            extraDegree);

        // Each margin is scaled to about 1 by a power of four, whose root goes into the factor exactly.
        var weights = constraints.Where(c => !c.Margin.IsZero).Select(c =>
        {
            var exponent = -c.Margin.Terms.Max(term => term.Coefficient.Magnitude) / 2;
            return (c.Name, c.Kind, Exponent: exponent, Weight: c.Margin * Rational.Dyadic(1, 2 * exponent));
        }).ToLookup(c => c.Kind == ConstraintKind.Equality);
        var free = weights[true].Select(c =>
            (c.Name, c.Exponent, c.Weight, Value: Program.NewPolynomial(bounds.Products(c.Weight)))).ToList();
        var squares = weights[false]
            .Select(c => (c.Name, c.Exponent, c.Weight, Basis: bounds.Basis(c.Weight))).ToList();
        var identity = Program.RequireSumOfSquares(
            free.Aggregate(polynomial, (rest, c) => rest - c.Value * c.Weight),
            squares.Select(c => new WeightedSquares(c.Weight, c.Basis)));
        return new(
            solution => new([], [[
                .. free.Select(c => new FreeMultiplier(
                    c.Name, Rounding.Polynomial(solution.Coefficients(c.Value)) * Rational.Dyadic(1, 2 * c.Exponent))),
                .. squares.SelectMany((c, i) =>
                    Rounding.Squares(c.Name, c.Basis, solution.Factor(identity, i), c.Exponent))]], []),
            solution => solution.Remainder(identity));
    }
}
