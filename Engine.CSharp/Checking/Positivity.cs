using Obsynth.Algebra;

namespace Obsynth.Checking;

/// <summary>Lower bounds of polynomials on domains. Every inequality of a proof is decided here.</summary>
internal static class Positivity
{
    /// <summary>A number that the polynomial is at least, all over the domain. A poor witness only lowers it.</summary>
    public static Rational LowerBound(Polynomial polynomial, Domain domain, Witness witness)
    {
        RejectedException.Unless(
            witness.Corners.Count < 30 && witness.Cases.Count == 1 << witness.Corners.Count,
            "a witness lacks the case for a corner");
        var rest = polynomial - Polynomial.Sum(witness.Parts.Select(part => part.Part));
        return witness.Parts.Aggregate(
            AtCorners(rest, domain, witness, depth: 0, index: 0),
            (sum, part) => sum + LowerBound(part.Part, domain, part.Witness));
    }

    /// <summary>
    /// Whether the least value is taken where the variable is -1 or 1. It is if the variable occurs in one place only,
    /// and affinely: moving it to one end then lowers the polynomial, or loosens the one inequality that holds it.
    /// </summary>
    public static bool IsWorstAtCorners(Variable variable, int degreeInPolynomial, Domain domain) =>
        degreeInPolynomial
        + domain.Constraints.Sum(c => c.Margin.DegreeIn(variable) * (c.Kind == ConstraintKind.Equality ? 2 : 1)) <= 1;

    private static Rational AtCorners(Polynomial polynomial, Domain domain, Witness witness, int depth, int index)
    {
        if (depth == witness.Corners.Count)
        {
            return ByMultipliers(polynomial, domain, witness.Cases[index]);
        }

        var variable = witness.Corners[depth];
        RejectedException.Unless(
            Scaled.Is(variable) && IsWorstAtCorners(variable, polynomial.DegreeIn(variable), domain),
            $"the corners of {variable} need not be the worst case");
        return Rational.Min(
            AtCorners(polynomial.At(variable, -1), domain.At(variable, -1), witness, depth + 1, 2 * index),
            AtCorners(polynomial.At(variable, 1), domain.At(variable, 1), witness, depth + 1, 2 * index + 1));
    }

    /// <summary>
    /// Takes off terms that cannot be negative on the domain, and bounds what remains on the unit box.
    /// </summary>
    private static Rational ByMultipliers(Polynomial polynomial, Domain domain, IReadOnlyList<Multiplier> multipliers)
    {
        var remainder = polynomial - Polynomial.Sum(multipliers.Select(multiplier =>
        {
            var constraint = domain.Find(multiplier.Constraint);
            RejectedException.Unless(
                multiplier is SquareMultiplier || constraint.Kind == ConstraintKind.Equality,
                $"the multiplier of '{constraint.Name}' is not a sum of squares");
            return multiplier.Value() * constraint.Margin;
        }));
        RejectedException.Unless(remainder.Variables.All(Scaled.Is), "a condition has a variable with no known range");
        return remainder.RangeOnUnitBox().Lo;
    }
}
