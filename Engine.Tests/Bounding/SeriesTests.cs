using CsCheck;
using Obsynth.Algebra;
using Obsynth.Bounding;

namespace Obsynth.Tests.Bounding;

/// <summary>Each operation's result must hold the value that exact rational arithmetic gives.</summary>
public class SeriesTests
{
    private static readonly int[] Variables = [Degrees.Time, Degrees.FirstError, 2, Degrees.FirstGain, 15];

    private static readonly Gen<Series> Polynomials = Gen.Select(
            Gen.Frequency((6, Gen.Int[0, 3]), (1, Gen.Int[0, Degrees.Highest])).Array[Variables.Length],
            Gen.Int[-1000, 1000],
            Gen.Int[-45, 0],
            (degrees, size, exponent) => (
                Variables.Zip(degrees, Degrees.Of).Aggregate((a, b) => a | b), Rational.Dyadic(size, exponent) / 3))
        .Array[0, 12].Select(Gen.Int[-300, 300], (terms, scale) =>
            Series.Of([.. terms.Select(t => (t.Item1, t.Item2 * Rational.Dyadic(1, scale)))], 0).Centre);

    private static readonly Gen<Rational[]> Points =
        Gen.Int[-9, 9].Select(k => new Rational(Math.Clamp(k, -7, 7), 7)).Array[Degrees.MostVariables];

    /// <summary>The polynomial's exact value, give or take the spread.</summary>
    internal static Interval At(Series series, Rational[] point) => Interval.Around(
        series.Keys.Zip(series.Units, (key, units) => point.Index().Aggregate(
            Rational.Dyadic(units, series.Exponent), (term, x) =>
                term * Factor(x.Index, Degrees.In(key, x.Index), x.Item)))
        .Aggregate(Rational.Zero, (a, b) => a + b),
        Rational.Dyadic(series.Spread, series.Exponent));

    [Fact]
    public void Sums_of_products_hold_the_exact_value_whatever_is_cut() =>
        Gen.Select(Polynomials, Polynomials, Polynomials, Points, Gen.Int[-60, 4]).ForAll(300, test =>
        {
            var (a, b, c, point, cut) = test;
            var product = SeriesProduct.Dot([(a, b)], a.Exponent + b.Exponent + 2 * Series.Bits + cut);
            var result = SeriesProduct.Dot([(product, c), (c, product), (a, Series.MinusOne)]);

            var exact = 2 * At(a, point).Mid * At(b, point).Mid * At(c, point).Mid - At(a, point).Mid;
            Assert.True(At(result, point).Contains(exact));
            Assert.True(result.Range.Contains(exact));
        });

    [Fact]
    public void A_product_of_low_degree_loses_next_to_nothing()
    {
        var x = Series.Over(new(1, 3), Degrees.Time) + Series.Over(Interval.Unit, Degrees.FirstError);
        var zero = x * x * x - x * (x * x);

        Assert.True(zero.Magnitude < Rational.Dyadic(1, -30));
    }

    [Fact]
    public void Derivatives_and_ends_hold_the_exact_value() =>
        Gen.Select(Polynomials, Points, Gen.Int[0, Variables.Length - 1].Select(k => Variables[k])).ForAll(200, test =>
        {
            var (series, point, variable) = test;
            Rational Value(Rational x) => At(series, [.. point.Select((old, i) => i == variable ? x : old)]).Mid;

            // Over so short a step, a difference quotient is off by far less than one unit.
            var (step, unit) = (Rational.Dyadic(1, -200), Rational.Dyadic(1, series.Exponent - 20));
            var slope = (Value(point[variable] + step) - Value(point[variable])) / step;
            Assert.True((At(series.Derivative(variable), point) + Interval.Around(0, unit)).Contains(slope));
            Assert.True(At(series.At(variable, isUpper: true), point).Contains(Value(1)));
            Assert.True(At(series.At(variable, isUpper: false), point).Contains(Value(-1)));
        });

    [Theory]
    [InlineData("sin(2*x)*cos(x*v)", 1e-4)]
    [InlineData("exp(x - v)/(4 + x)", 1e-5)]
    [InlineData("ln(3 + x*v) + sqrt(3 + v)", 1e-3)]
    [InlineData("tanh(x) + atan(v) + tan(x/2)", 0.02)]
    [InlineData("abs(x + 3) + min(x, 5) + max(v, -5)", 1e-9)]
    [InlineData("abs(x - v) + sat(x, -0.2, 0.3)", 0.5)]
    [InlineData("sqrt(x + 0.5001)", 0.1)]
    public void Formulas_are_enclosed_tightly(string text, double tightness)
    {
        var formula = Examples.Parse(
            Examples.Text("duffing").Replace("-x - x^3", text, StringComparison.Ordinal)).Plant.Rates[1];
        var series = new SeriesArithmetic(new Dictionary<Variable, Series>
        {
            [new("x")] = Series.Over(new(new(-1, 2), 1), Degrees.Time),
            [new("v")] = Series.Over(Interval.Unit, Degrees.FirstError),
        }).Evaluate(formula);

        Assert.InRange(Math.ScaleB(series.Spread, series.Exponent), 0, tightness);
        Points.ForAll(40, point =>
        {
            var exact = formula.Enclose(z => z.Name == "x" ? (1 + 3 * point[0]) / 4 : point[1]);
            Assert.NotNull(At(series, point).Intersect(exact));
        });
    }

    private static Rational Factor(int variable, int degree, Rational x)
    {
        var (before, now) = (x, Rational.One);
        for (var k = 0; k < degree; k++)
        {
            (before, now) = (now, variable is >= Degrees.FirstError and < Degrees.FirstGain
                ? x * now : 2 * x * now - before);
        }

        return now;
    }
}
