using CsCheck;
using Obsynth.Algebra;
using Obsynth.Model;
using Obsynth.Tests.Algebra;

namespace Obsynth.Tests.Model;

public class BoundingBoxTests
{
    private static readonly Variable[] Variables = Arbitrary.Variables;

    [Theory]
    [InlineData("ball(0.1)", "-0.1", "0.1")]
    [InlineData("ball(10), v = 6", "-8", "8")]
    [InlineData("ball(1), x >= 0", "0", "1")]
    [InlineData("x >= 0, v >= 0, 3*x + v <= 1", "0", "1/3")]
    [InlineData("x + v <= 1, x - v <= 2, v - x <= 3, -x - v <= 4", "-3.5", "1.5")]
    [InlineData("x^2 + x*v + v^2 <= 3", "-2", "2")]
    [InlineData("norm(x - v, (v - 1000)*4/3) <= 4", "995", "1005")]
    [InlineData("x^2 <= v, v <= 4", "-2", "2")]
    [InlineData("x*v <= 1, x >= 0.5, v >= 0.5", "0.5", "2")]
    [InlineData("1 <= x^2 + v^2 <= 4", "-2", "2")]
    [InlineData("(x - 5)^4 + (v - 5)^4 <= 1", "4", "6")]
    public void A_simple_set_gets_its_smallest_box_exactly(string set, string lo, string hi) =>
        Assert.Equal(new(Rational.Parse(lo), Rational.Parse(hi)), Spring.With($"initial {set}").Initial.Box[new("x")]);

    // Each figure is the largest x, in closed form.
    [Theory]
    [InlineData("abs(cos(0.3)*x + sin(0.3)*v) <= 1, abs(cos(0.3)*v - sin(0.3)*x) <= 2", 1.5463769024)]
    [InlineData("x^4 + v^4 - x^2*v^2 <= 1", 1.0745699318)]
    [InlineData("(x^2 + v^2)^2 <= v^2 - x^2", 0.3535533905)]
    [InlineData("v^2 + (x - v^2)^2 <= 1", 1.25)]
    [InlineData("x^4 - 2*x^2 + v^4 - 2*v^2 <= -1.5", 1.3065629648)]
    [InlineData("x^2 - x*v <= 1, v in [0, 1]", 1.6180339887)]
    [InlineData("(x + v)^4 + (x - v)^4 <= 1", 0.8408964152)]
    [InlineData("norm(v - 1, x) <= 1.5, norm(v + 1, x) <= 1.5", 1.1180339887)]
    public void A_curved_set_gets_a_box_that_holds_it_closely(string set, double largest) =>
        Assert.InRange(Spring.With($"initial {set}").Initial.Box[new("x")].Hi.ToDouble(), largest, 1.06 * largest);

    // The largest x that the box allows, in units of 1e-36. Stored certificates depend on these very digits.
    [Theory]
    [InlineData("x in [-pi, pi], v = 0", "3141592653589793238462643383295284637")]
    [InlineData("x^2 + x*v + v^2 <= 1", "1154700538379251529018297561003914945")]
    [InlineData("v^2 + (x - v^2)^2 <= 1", "1273445725440979003906250000000000000")]
    [InlineData("x^4 + v^4 - x*v <= 1", "1116103906388161703944206237792968750")]
    public void A_box_stays_the_same_from_release_to_release(string set, string largest) =>
        Assert.Equal(largest, Rounded(Spring.With($"initial {set}").Initial.Box[new("x")].Hi));

    [Fact]
    public void The_box_of_a_set_in_other_units_is_the_same_box()
    {
        var metres = Spring.With("initial x^2 + (v - x^2)^2 <= 1").Initial.Box[new("v")];
        var millimetres = Spring.With("initial x^2 + (v/1000 - x^2)^2 <= 1").Initial.Box[new("v")];

        Assert.Equal(1000 * metres.Hi.ToDouble(), millimetres.Hi.ToDouble(), 1e-3);
    }

    [Fact]
    public void No_point_of_a_random_set_is_outside_its_box()
    {
        var leading = Gen.Int[0, 3].Array[3].Select(powers => Expression.Sum(
            Variables.Zip(powers, (variable, power) => Expression.Power(variable, 2 * power))));
        var shape = Gen.OneOf(
            Arbitrary.Plain(2),
            Gen.Select(leading, Arbitrary.Plain(2), (lead, rest) => lead + rest),
            Linear.Array[1, 3].Select(parts => Expression.Sum(parts.Select(part => Expression.Power(part, 2)))),
            Linear.Select(part => Expression.Power(part, 4)),
            Linear);
        var bounded = 0;

        // Each condition is made to pass through the point, or just beside it, where a wrong bound would show.
        Gen.Select(shape.Array[1, 4], Arbitrary.Point).ForAll(70, c =>
        {
            var (shapes, point) = c;
            var conditions = Array.ConvertAll(shapes, s => Condition.AtMost(s, s.Enclose(v => point[v]).Hi));
            var region = new Region(Variables, conditions);

            Assert.NotNull(region.Extents);
            Assert.All(region.Extents, e => Assert.False(point[e.Key] < e.Value.Lo || point[e.Key] > e.Value.Hi));
            bounded += region.Box.Count;
        });
        Assert.InRange(bounded, 50, 210);
    }

    [Fact]
    public void The_box_of_a_random_simplex_is_that_of_its_corners() => Arbitrary.Point.Array[4].ForAll(60, corners =>
    {
        // The rows of the inverse give the barycentric coordinates, which are the faces.
        Rational[][] columns = [.. Variables.Select(v => corners.Select(c => c[v]).ToArray()), [1, 1, 1, 1]];
        if (RationalMatrix.Invert(columns) is not { } faces)
        {
            return;
        }

        var box = new Region(Variables, [.. faces.Select(face => Condition.AtMost(0, Affine(face)))]).Box;
        Assert.All(Variables, v => Assert.Equal(new(corners.Min(c => c[v]), corners.Max(c => c[v])), box[v]));
    });

    private static string Rounded(Rational value) => $"{(value * ((Rational)10).Pow(36)).Floor()}";

    private static Gen<Expression> Linear => Arbitrary.Small.Array[4].Select(Affine);

    private static Expression Affine(Rational[] weights) =>
        Expression.Sum(Variables.Zip(weights, (variable, weight) => (Expression)variable * weight)) + weights[3];
}
