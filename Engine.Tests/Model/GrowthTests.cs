using CsCheck;
using Obsynth.Algebra;
using Obsynth.Model.Bounds;
using Obsynth.Tests.Algebra;

namespace Obsynth.Tests.Model;

/// <summary>Each polynomial is shifted to be zero at a random point, which its bounds must then hold.</summary>
public class GrowthTests
{
    private static readonly Variable[] Variables = Arbitrary.Variables;

    [Fact]
    public void Leading_powers_bound_every_point_of_the_set()
    {
        var term = Gen.Select(Gen.Int[0, 3].Array[3], Arbitrary.Small, (powers, size) =>
            (Variables.Zip(powers, Monomial.Of).Aggregate((a, b) => a * b), size));
        var lead = Gen.Select(Gen.Int[1, 4], Arbitrary.Small).Array[3].Select(parts => new Polynomial(
            Variables.Zip(parts, (variable, part) => (Monomial.Of(variable, 2 * part.Item1), -part.Item2.Abs()))));
        var bounded = 0;

        Gen.Select(lead, term.Array[0, 3], Arbitrary.Point, Gen.Bool).ForAll(1500, c =>
        {
            var (p, point) = (c.Item1 + new Polynomial(c.Item2), c.Item3);
            var z = Variables[2];
            Dictionary<Variable, Extent> known = c.Item4 ? [] : new() { [z] = Interval.Between(point[z], 1) };

            bounded += Holds(Growth.OfLeadingPowers(new(p - p.Value(point), 0), known, new(1e6)), point);
        });
        Assert.InRange(bounded, 400, 1500);
    }

    [Fact]
    public void An_ellipsoid_is_bounded_for_any_coefficients_within_their_doubt()
    {
        var basis = Monomial.UpTo(Variables, 2);
        var quadratic = Arbitrary.Small.Array[basis.Count].Select(sizes => new Polynomial(basis.Zip(sizes)));
        var bowl = Polynomial.Sum(Variables.Select(variable => 9 * (Polynomial)Monomial.Of(variable, 2)));
        var bounded = 0;

        Gen.Select(quadratic, quadratic, Arbitrary.Point).ForAll(300, c =>
        {
            var (truth, slip, point) = (c.Item1 - bowl, c.Item2 / 8, c.Item3);
            var doubt = new Polynomial(slip.Terms.Select(term => (term.Monomial, term.Coefficient.Abs())));

            bounded += Holds(Growth.OfEllipsoid(new(truth - truth.Value(point) + slip, doubt), new(1e6)), point);
        });
        Assert.InRange(bounded, 100, 300);
    }

    /// <summary>Asserts that the box holds the point. Counts 1 where it says anything.</summary>
    private static int Holds(Dictionary<Variable, Extent> box, Dictionary<Variable, Rational> point)
    {
        Assert.All(box, entry => Assert.False(point[entry.Key] < entry.Value.Lo || point[entry.Key] > entry.Value.Hi));
        return Math.Min(1, box.Count);
    }
}
