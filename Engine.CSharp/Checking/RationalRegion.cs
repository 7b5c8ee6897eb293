using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Checking;

/// <summary>
/// A region's conditions with rational coefficients, erring on the safe side where they are irrational. They are
/// sorted, so a certificate does not depend on the order in which a design lists them.
/// </summary>
internal static class RationalRegion
{
    private const int Digits = 15;

    /// <summary>
    /// Polynomials that are at least zero on all of the region. Those that cannot be bounded are left out.
    /// </summary>
    public static Polynomial[] Outer(Region? region) =>
        Sorted(from margin in region?.Margins ?? []
               where margin.Radius.Variables.All(region!.Box.ContainsKey)
               select margin.Mid + margin.Slack(variable => region!.Box[variable]));

    /// <summary>Polynomials such that a point of the box where all are at least zero lies in the region.</summary>
    public static Polynomial[] Inner(Region region, IReadOnlyDictionary<Variable, Interval> box)
    {
        RejectedException.Unless(region.Fixed.Count == 0, "a set of errors has no interior");
        return Sorted(region.Margins.Select(margin => Inner(margin, box)));
    }

    /// <summary>
    /// The same for one condition. An irrational one gets decimal coefficients, so that it can be printed.
    /// </summary>
    public static Polynomial Inner(IntervalPolynomial margin, IReadOnlyDictionary<Variable, Interval> box)
    {
        if (margin.Radius.IsZero)
        {
            return margin.Mid;
        }

        var rounded = new Polynomial(margin.Mid.Terms.Select(term => (term.Monomial, DecimalBelow(term.Coefficient))));
        var slack = new IntervalPolynomial(rounded, margin.Radius + (margin.Mid - rounded))
            .Slack(variable => box[variable]);
        return rounded - rounded.ConstantTerm + DecimalBelow(rounded.ConstantTerm - slack);
    }

    /// <summary>A box with the whole of a bounded region in its interior.</summary>
    public static Dictionary<Variable, Interval> BoxAround(Region region) =>
        region.Variables.ToDictionary(variable => variable, variable => region.Box.TryGetValue(variable, out var range)
            && range.Radius.Sign > 0
                ? Interval.Around(range.Mid, range.Radius * new Rational(1001, 1000))
                : throw new RejectedException($"the design gives {variable} no range"));

    /// <summary>A decimal of about 15 digits that is not above the value.</summary>
    public static Rational DecimalBelow(Rational value)
    {
        var unit = ((Rational)10).Pow(value.Magnitude * 3 / 10 - Digits);
        return (value / unit).Floor() * unit;
    }

    private static Polynomial[] Sorted(IEnumerable<Polynomial> margins) =>
        [.. margins.OrderBy(margin => margin.ToString(), StringComparer.Ordinal)];
}
