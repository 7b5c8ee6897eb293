using System.Numerics;
using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Checking;

/// <summary>
/// Writes the set that a certificate speaks of as conditions with exact decimals. Every point that meets them lies in
/// E, and meets the bound's conditions in the form in which the checker keeps them.
/// </summary>
internal static class ProvedSet
{
    /// <summary>Polynomials in the errors that are all at least zero on the set.</summary>
    public static IReadOnlyList<Polynomial> Margins(Design design, IReadOnlyList<Polynomial> set)
    {
        var box = RationalRegion.BoxAround(design.Error);
        var transient = Inner(design.Transient).Where(margin => margin.Range(variable => box[variable]).Lo.Sign < 0);
        return [.. set.Select(w => 1 - w).Concat(Inner(design.Error)).Concat(transient).Select(WithDecimals)
            .Distinct()];
    }

    public static IReadOnlyList<string> Text(Design design, IReadOnlyList<Polynomial> set) =>
        [.. Margins(design, set).Select(margin => $"{margin.ConstantTerm - margin} <= {margin.ConstantTerm}")];

    private static IEnumerable<Polynomial> Inner(Region? region)
    {
        if (region is null)
        {
            return [];
        }

        var box = RationalRegion.BoxAround(region);
        var margins = region.Conditions.SelectMany(condition =>
            condition.Sides.Concat(condition.Margins).All(p => p.Radius.IsZero) ? condition.Sides : condition.Margins);

        // Rounding a coefficient of a variable is safe only within the box, so the box is then stated too.
        var limits = region.Margins.All(m => m.Radius.Degree == 0 && (RationalRegion.Inner(m, box) - m.Mid).Degree == 0)
            ? []
            : box.SelectMany(range => new[]
            {
                (Polynomial)range.Key + RationalRegion.DecimalBelow(-range.Value.Lo),
                RationalRegion.DecimalBelow(range.Value.Hi) - (Polynomial)range.Key,
            });
        return margins.Select(margin => RationalRegion.Inner(margin, box)).Concat(limits);
    }

    /// <summary>The least whole multiple whose coefficients are all terminating decimals.</summary>
    private static Polynomial WithDecimals(Polynomial margin) =>
        margin.Monomials.Aggregate(margin, (multiple, monomial) =>
        {
            var denominator = multiple[monomial].Denominator;
            var tens = BigInteger.Pow(10, (int)denominator.GetBitLength());
            return multiple * (Rational)(denominator / BigInteger.GreatestCommonDivisor(denominator, tens));
        });
}
