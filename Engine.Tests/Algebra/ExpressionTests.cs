using CsCheck;
using Obsynth.Algebra;
using Obsynth.Dsl;
using static Obsynth.Tests.Algebra.Arbitrary;

namespace Obsynth.Tests.Algebra;

public class ExpressionTests
{
    private static readonly Variable X = Variables[0];

    private static Gen<(Expression F, Dictionary<Variable, Rational> At)> Cases => Gen.Select(Formula(3), Point);

    [Fact]
    public void A_formula_is_read_back_from_its_text() => Cases.ForAll(1000, c =>
        Close(c.F.Value(c.At), ObsFile.ParseExpression(c.F.ToString()).Value(c.At)));

    [Fact]
    public void Multiplying_out_keeps_the_value() => Gen.Select(Formula(2), Point).ForAll(1000, c =>
    {
        var expansion = new Expansion();
        Close(c.Item1.Value(c.Item2), expansion.Restore(expansion.Expand(c.Item1)).Value(c.Item2), 1e-6);
    });

    [Fact]
    public void Irrational_coefficients_lie_within_their_stated_doubt() => Gen.Select(Plain(3), Point).ForAll(500, c =>
    {
        var (formula, at) = c;
        var polynomial = IntervalPolynomial.From(formula)!;
        var claimed = Interval.Around(polynomial.Mid.Value(at), polynomial.Slack(variable => at[variable]));

        Assert.NotNull(claimed.Intersect(formula.Enclose(variable => at[variable])));
        Assert.InRange(claimed.Radius.ToDouble(), 0, 1e-9);
    });

    [Fact]
    public void Substitution_commutes_with_evaluation() => Gen.Select(Cases, Plain(2)).ForAll(500, c =>
    {
        var ((formula, at), inner) = c;
        Close(
            formula.Evaluate(variable => variable == X ? inner.Value(at) : at[variable].ToDouble()),
            formula.Substitute(new Dictionary<Variable, Expression> { [X] = inner }).Value(at),
            1e-6);
    });

    [Fact]
    public void The_derivative_is_the_limit_of_difference_quotients() => Gen.Select(Formula(2), Point).ForAll(300, c =>
    {
        // The shifts keep the point off the kinks, which lie at simple fractions.
        var at = c.Item2.Index().ToDictionary(e => e.Item.Key, e => e.Item.Value + new Rational(1, 1009 + e.Index));
        var step = Rational.Dyadic(1, -30);
        Rational Value(Rational shift) => c.Item1.Enclose(v => at[v] + (v == X ? shift : 0)).Mid;

        Close(((Value(step) - Value(-step)) / (2 * step)).ToDouble(), c.Item1.Derivative(X).Value(at), 1e-5);
    });

    [Fact]
    public void A_double_stands_for_the_decimal_that_it_prints_as() =>
        Assert.Equal("0.3*x - 0.5", (0.1 * (Expression)X * 3 - 1 / (Expression)2).ToString());
}
