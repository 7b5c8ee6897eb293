using Obsynth.Algebra;

namespace Obsynth.Tests.Algebra;

public class IntervalTests
{
    private static readonly Variable X = new("x");

    private static readonly Dictionary<string, (Expression Formula, double Lo, double Hi)> Functions = new()
    {
        ["sin"] = (Expression.Sin(X), -400, 400),
        ["cos"] = (Expression.Cos(X), -400, 400),
        ["tan"] = (Expression.Tan(X), 1.58, 4.7),
        ["atan"] = (Expression.Atan(X), -30, 30),
        ["tanh"] = (Expression.Tanh(X), -30, 30),
        ["exp"] = (Expression.Exp(X), -60, 60),
        ["ln"] = (Expression.Ln(X), 1e-9, 1e4),
        ["sqrt"] = (Expression.Sqrt(X), 0, 1e4),
        ["abs"] = (Expression.Abs(X), -3, 3),
        ["sat"] = (Expression.Sat(X, -1, 2), -3, 3),
        ["square"] = (Expression.Pow(X, 2), -3, 3),
        ["cube"] = (Expression.Pow(X, 3), -3, 3),
        ["reciprocal"] = (Expression.Pow(X, -2), -3, -0.01),
    };

    public static TheoryData<string> Names => [.. Functions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_function_of_an_interval_holds_its_values_and_is_tight_at_a_point(string name)
    {
        var (formula, lo, hi) = Functions[name];
        var random = new Random(1);
        for (var trial = 0; trial < 60; trial++)
        {
            // Half of the intervals are short and near the origin's side, where the series change their reductions.
            var scale = trial % 2 == 0 ? 1 : Math.Pow(10, -3 * random.NextDouble());
            Rational Draw() => Rational.FromDouble(Math.Clamp(scale * (lo + (hi - lo) * random.NextDouble()), lo, hi));
            var interval = Interval.Between(Draw(), Draw());
            var range = formula.Enclose(_ => interval);
            foreach (var point in Enumerable.Range(0, 5).Select(k => interval.Lo + interval.Radius * k / 2))
            {
                var (value, narrow) = (Precise.Value(formula, _ => point), formula.Enclose(_ => point));
                Assert.True(range.Holds(value) && narrow.Holds(value), $"{name}({point})");
                Assert.True(narrow.Radius <= Rational.Dyadic(1, -60) * (1 + value.Abs()), $"{name}({point}) is loose");
            }
        }
    }

    [Fact]
    public void Constants_agree_with_their_published_digits()
    {
        Assert.True(Elementary.Pi.Holds(Precise.Pi));
        Assert.True(Elementary.Exp(1).Contains(Rational.Parse("2.71828182845904523536028747135266249775724709369995")));
        Assert.True(Elementary.Ln(2).Contains(Rational.Parse("0.69314718055994530941723212145817656807550013436025")));
        Assert.True(
            Elementary.Sqrt(2).Contains(Rational.Parse("1.41421356237309504880168872420969807856967187537694")));
    }

    [Theory]
    [InlineData(1.5, 1.6, 1)]
    [InlineData(-1.6, -1.5, -1)]
    [InlineData(7.8, 7.9, 1)]
    [InlineData(-4.8, -4.7, 1)]
    public void The_sine_reaches_a_peak_between_the_ends(double lo, double hi, int peak) =>
        Assert.True(Elementary.Sin(new(Rational.FromDecimal(lo), Rational.FromDecimal(hi))).Contains(peak));

    [Fact]
    public void An_argument_outside_the_domain_is_refused()
    {
        Assert.Throws<UndefinedException>(() => Elementary.Ln(new(0, 1)));
        Assert.Throws<UndefinedException>(() => Elementary.Sqrt(new(-1, 1)));
        Assert.Throws<UndefinedException>(() => Elementary.Tan(new(1, 2)));
        Assert.Throws<UndefinedException>(() => 1 / Interval.Unit);
    }
}
