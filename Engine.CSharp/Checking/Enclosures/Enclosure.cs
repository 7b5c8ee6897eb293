using System.Numerics;
using Obsynth.Algebra;

namespace Obsynth.Checking.Enclosures;

/// <summary>
/// What is known of a quantity on one piece of a tube: it is within <see cref="Radius"/> of a polynomial in the scaled
/// variables, and it lies in <see cref="Range"/>. A null enclosure stands for a quantity of which nothing is known.
/// </summary>
internal sealed class Enclosure
{
    private const int RadiusBits = 32;

    // A centre is rounded to the first of these once a coefficient is longer than the second.
    private const int CentreBits = 48, LongestCoefficient = 128;

    public Enclosure(Polynomial centre, Rational radius, Interval? range = null)
    {
        if (centre.Terms.Any(term => term.Coefficient.BitLength > LongestCoefficient))
        {
            var rounded = new Polynomial(
                centre.Terms.Select(term => (term.Monomial, term.Coefficient.RoundDown(CentreBits))));
            radius = centre.Terms.Aggregate(
                radius, (sum, term) => sum + Rational.Dyadic(1, term.Coefficient.Magnitude - CentreBits));
            centre = rounded;
        }

        (Centre, Radius) = (centre, radius.RoundUp(RadiusBits));
        var spread = Interval.Around(centre.ConstantTerm, Bound(centre - centre.ConstantTerm) + Radius);

        // The two miss each other only where no motion can be, and there any claim holds.
        Range = (range?.Intersect(spread) ?? spread).Rounded();
    }

    public Polynomial Centre { get; }

    public Rational Radius { get; }

    public Interval Range { get; }

    public static Enclosure Of(Interval range) => new(range.Mid, range.Radius);

    public static Enclosure? Add(Enclosure? a, Enclosure? b) =>
        a is null || b is null ? null : new(a.Centre + b.Centre, a.Radius + b.Radius, a.Range + b.Range);

    /// <summary>The product, with its terms above the degree <paramref name="order"/> moved into the radius.</summary>
    public static Enclosure? Multiply(Enclosure? a, Enclosure? b, int order)
    {
        if (a is null || b is null)
        {
            return null;
        }

        Limits.Require(
            (double)a.Centre.Count * b.Centre.Count, Limits.TermProducts, "products of terms in an enclosure");

        // ab − AB = a (b − B) + B (a − A), for the true values a, b and the centres A, B.
        var radius = a.Range.Magnitude * b.Radius + (b.Range.Magnitude + b.Radius) * a.Radius;
        return new Enclosure(a.Centre * b.Centre, radius, a.Range * b.Range).Truncated(order);
    }

    public Enclosure Times(Rational factor) => new(Centre * factor, Radius * factor.Abs(), Range * factor);

    public Enclosure Within(Interval range) => new(Centre, Radius, Range.Intersect(range));

    public Enclosure Truncated(int order) =>
        Centre.Degree <= order
            ? this
            : new(Centre.Where(m => m.Degree <= order), Radius + Bound(Centre.Where(m => m.Degree > order)), Range);

    /// <summary>
    /// This enclosure at the given degree, unless the constant one that its range gives is nearly as tight.
    /// </summary>
    public Enclosure Tightest(int order) =>
        Truncated(order) is var truncated && 4 * truncated.Radius < Range.Radius ? truncated : Of(Range);

    /// <summary>
    /// Bounds |p| where the plant's and the error's coordinates lie in unit balls, and all else in [-1, 1]. Terms that
    /// differ only in how a degree is spread over a ball's coordinates are bounded together: by the multinomial theorem
    /// and Cauchy–Schwarz, |Σ cₐ zᵃ|² ≤ Σ cₐ² / multinomial(a) on the ball.
    /// </summary>
    private static Rational Bound(Polynomial p) =>
        p.Terms
            .Select(term => (term, X: term.Monomial.Where(Scaled.IsState), E: term.Monomial.Where(Scaled.IsError)))
            .GroupBy(
                t => (t.term.Monomial.Where(z => !Scaled.IsState(z) && !Scaled.IsError(z)), t.X.Degree, t.E.Degree),
                t => t.term.Coefficient.Abs().RoundUp(RadiusBits).Pow(2) / (Multinomial(t.X) * Multinomial(t.E)))
            .Select(squares => Elementary.Sqrt((Interval)squares.Aggregate((a, b) => a + b)).Hi.RoundUp(RadiusBits))
            .Aggregate(Rational.Zero, (a, b) => a + b);

    private static BigInteger Multinomial(Monomial monomial) =>
        monomial.Factors.Aggregate(Factorial(monomial.Degree), (count, factor) => count / Factorial(factor.Power));

    private static BigInteger Factorial(int n) => Enumerable.Range(1, n).Aggregate(BigInteger.One, (f, k) => f * k);
}
