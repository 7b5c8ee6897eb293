namespace Obsynth.Tests.Model;

public class SetCheckTests
{
    [Theory]
    [InlineData("initial x in [0, 1], v in [0, 1], x in [2, 3]", "empty: no point has x in [0, 1] and x in [2, 3]")]
    [InlineData("initial ball(1), x = 2", "empty: no point has norm(x, v) <= 1, with x = 2")]
    [InlineData("initial x = 0, v = 0, x = 1", "empty: x is both 0 and 1")]
    [InlineData("initial x + v >= 1, x >= 2*v, 2*x - v <= -3", "the initial set is empty")]
    [InlineData("initial ball(1), x*v >= 0.51", "the initial set is empty")]
    [InlineData("error e.x^2 + e.v^2 <= -1", "the error set is empty")]
    [InlineData("error ball(-1)", "empty: the bound -1 is negative")]
    [InlineData("target e.x >= 5", "the target set is empty within the error set")]
    [InlineData("target e.x >= 5\ntransient ball(2)", "the target set is empty within the transient set")]
    [InlineData("envelope x >= 3", "the envelope set is empty within the initial set")]
    [InlineData("envelope x >= 1\ninitial x = 0, v = 0", "the envelope set is empty within the initial set")]
    [InlineData("error ball(0)", "the error set is flat")]
    [InlineData("error e.x in [1, 1], e.v in [0, 1]", "flat: e.x has no room")]
    [InlineData("target e.x = 0", "flat: e.x has no room")]
    [InlineData("initial ball(1), x = 1", "flat: v can only be 0")]
    [InlineData("gain ball(1), (L.x - L.v)^2 <= 0", "flat: there is no room to vary within (L.x - L.v)^2 <= 0")]
    [InlineData("target e.x + e.v <= 0, e.x + e.v >= 0", "the target set is flat")]
    [InlineData("error e.x^2 + e.v^2 <= 1, e.x^2 + e.v^2 >= 1", "the error set is flat")]
    [InlineData("error e.x in [-1, 1]", "unbounded: e.v has no lower or upper bound")]
    [InlineData("gain L.x >= 0, L.v <= 1, L.v >= 0", "unbounded: L.x has no upper bound")]
    [InlineData("initial x <= 0, v = 1", "unbounded: x has no lower bound")]
    [InlineData("transient abs(e.x - e.v) <= 1", "the transient set is unbounded")]
    [InlineData("initial x^2 - v^2 <= 1", "unbounded, as far as can be shown")]
    [InlineData("initial x in [2, -1], v = 0", "the interval [2, -1] is backwards")]
    [InlineData("initial sin(x) <= v", "not polynomial")]
    [InlineData("error x in [-1, 1]", "the error set cannot depend on x")]
    public void A_faulty_set_is_refused_with_its_cause(string lines, string cause)
    {
        var error = Spring.Error(lines);

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.Equal(1, error.Line);
        Assert.NotNull(error.Hint);
    }

    [Theory]
    [InlineData("initial x = 0, v = pi")]
    [InlineData("initial x in [0, 1], x = 0, v in [2, 2]")]
    [InlineData("initial abs(x - v) <= 1e-7, x in [0, 1]")]
    [InlineData("initial 0.99999 <= x^2 + v^2 <= 1")]
    [InlineData("initial ball(1), x*v >= 0.499")]
    [InlineData("initial norm(x - 1e6, 1e5*(v - x)) <= 0.01")]
    [InlineData("initial x in [1e-30, 2e-30], v in [-1e30, 1e30]")]
    [InlineData("target abs(e.x) <= 0.1")]
    [InlineData("envelope x*v >= 0.01")]
    [InlineData("gain L.x = 1, L.v = 2")]
    [InlineData("transient e.x in [-1, 1], e.v in [-3, 3]")]
    public void A_set_may_be_thin_or_partly_free_where_its_statement_allows(string line) =>
        Assert.Empty(Spring.With(line).Warnings);

    [Fact]
    public void A_transient_set_that_cuts_off_initial_errors_gets_a_warning() => Assert.Equal(
        "transient-smaller-than-error",
        Assert.Single(Spring.With("transient e.x in [-2, 0.9], e.v in [-3, 3]").Warnings).Code);

    [Fact]
    public void An_interval_whose_ends_cannot_be_told_apart_is_not_taken_for_a_point() => Assert.Contains(
        "too close to tell apart",
        Spring.Error("disturbance d in [0, 1e40*(sin(1)^2 + cos(1)^2) - 1e40 + 1]").Message,
        StringComparison.Ordinal);
}
