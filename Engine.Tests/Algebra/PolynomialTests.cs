using CsCheck;
using Obsynth.Algebra;
using Obsynth.Dsl;
using static Obsynth.Tests.Algebra.Arbitrary;

namespace Obsynth.Tests.Algebra;

public class PolynomialTests
{
    private static readonly Variable X = Variables[0];
    private static readonly Variable Y = Variables[1];

    private static Gen<(Polynomial P, Polynomial Q, Dictionary<Variable, Rational> At)> Cases =>
        Gen.Select(Arbitrary.Polynomial, Arbitrary.Polynomial, Point);

    [Fact]
    public void Arithmetic_agrees_with_arithmetic_on_values() => Cases.ForAll(500, c =>
    {
        var (p, q) = (c.P.Value(c.At), c.Q.Value(c.At));
        Assert.Equal(p + q, (c.P + c.Q).Value(c.At));
        Assert.Equal(p - q, (c.P - c.Q).Value(c.At));
        Assert.Equal(p * q, (c.P * c.Q).Value(c.At));
        Assert.Equal(p * p * p, c.P.Pow(3).Value(c.At));
        Close(p.ToDouble(), c.P.Evaluate(variable => c.At[variable].ToDouble()));
    });

    [Fact]
    public void Equal_polynomials_are_equal_however_they_were_made() => Cases.ForAll(500, c =>
    {
        var (one, other) = ((c.P + c.Q) * (c.P - c.Q), -(c.Q * c.Q) + c.P * c.P);
        Assert.Equal(one, other);
        Assert.Equal(one.GetHashCode(), other.GetHashCode());
        Assert.Equal(one.ToString(), other.ToString());
    });

    [Fact]
    public void Substitution_replaces_all_variables_at_once() => Cases.ForAll(300, c => Assert.Equal(
        c.P.Value(new(c.At) { [X] = c.Q.Value(c.At), [Y] = c.At[X] }),
        c.P.Substitute(new Dictionary<Variable, Polynomial> { [X] = c.Q, [Y] = X }).Value(c.At)));

    [Fact]
    public void The_Lie_derivative_is_the_slope_along_the_field() => Cases.ForAll(300, c =>
    {
        var step = new Variable("h");
        var field = new Dictionary<Variable, Polynomial> { [X] = c.Q, [Y] = -(Polynomial)X };
        var moved = c.P.Substitute(field.ToDictionary(f => f.Key, f => f.Key + f.Value * step));

        Assert.Equal(moved.Where(m => m.PowerOf(step) == 1).At(step, 1), c.P.LieDerivative(field));
    });

    [Fact]
    public void Ranges_hold_every_value() => Cases.ForAll(500, c =>
    {
        var inUnitBox = c.At.ToDictionary(entry => entry.Key, entry => entry.Value / 12);
        Assert.True(c.P.RangeOnUnitBox().Contains(c.P.Value(inUnitBox)));
        Assert.True(c.P.Range(variable => Interval.Between(c.At[variable], 1)).Contains(c.P.Value(c.At)));
    });

    [Fact]
    public void A_polynomial_is_read_back_from_its_text() => Arbitrary.Polynomial.ForAll(500, p =>
    {
        Assert.Matches(@"^[-+*/^ .0-9xyz]+$", p.ToString());
        Assert.Equal(p, new Expansion().Expand(ObsFile.ParseExpression(p.ToString())));
    });

    [Theory]
    [InlineData(0, 1)]
    [InlineData(2, 10)]
    [InlineData(6, 84)]
    public void The_monomials_up_to_a_degree_are_counted_by_a_binomial(int degree, int count) =>
        Assert.Equal(count, Monomial.UpTo(Variables, degree).Distinct().Count());
}
