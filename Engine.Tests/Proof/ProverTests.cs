using Obsynth.Checking;
using Obsynth.Model;
using Obsynth.Proof;
using Obsynth.Simulation;

namespace Obsynth.Tests.Proof;

public class ProverTests
{
    [Fact]
    public void A_linear_error_gets_the_set_of_its_closed_form()
    {
        // e(1) = e(0)/e², so the good errors are those within 0.05 e² = 0.3695 of zero.
        var proved = new Proved(Line("-x", "x in [-1, 1]"), [1], new ProofSettings().Budget);
        Assert.InRange(proved.Result.ProvedShare, 0.365, 0.3696);
        Assert.True(proved.Result.Contains([0.365]));
        Assert.False(proved.Result.Contains([0.3696]));
    }

    [Fact]
    public void A_tiny_set_is_proved_and_measured()
    {
        var proved = new Proved(Line("-x", "x in [-1, 1]"), [-5]);
        Assert.InRange(proved.Result.ProvedShare / (0.05 * Math.Exp(-4)), 0.7, 1.01);
    }

    [Fact]
    public void A_state_in_thousandths_and_time_in_milliseconds_prove_as_much()
    {
        var scaled = Examples.Parse("""
            system scaled
            state x, v
            x' = v
            v' = -1e-6*x - 1e-12*x^3
            output y = x
            initial norm(x/1000, v) <= 1
            error norm(e.x/1000, e.v) <= 1
            target norm(e.x/1000, e.v) <= 0.05
            gain ball(1)
            horizon 1000
            """);
        Assert.Equal(
            new Proved(Examples.Load("duffing"), [5, 8.6]).Ratio, new Proved(scaled, [5e-3, 8.6e-6]).Ratio, 0.04);
    }

    [Theory]
    [InlineData("predator-prey", 7.3, -6.8)]
    [InlineData("drive-filter", 50, 600)]
    public void The_certificate_does_not_depend_on_the_threads(string name, double first, double second)
    {
        string Text(int threads) => CertificateJson.Write(
            new Proved(Examples.Load(name), [first, second], threads: threads).Result.Certificate!);
        Assert.Equal(Text(1), Text(3));
    }

    [Fact]
    public void A_stopped_search_returns_its_best_proof_so_far()
    {
        var simulator = new Simulator(Examples.Load("van-der-pol"));
        var evaluation = simulator.Evaluate(new(simulator.Design.Plant, [6.6, 18.8]));
        using var stop = new CancellationTokenSource();
        var result = Prover.Prove(simulator, evaluation, new(), new Cancelling(stop), stop.Token);

        // A whole search proves at least 70%.
        Assert.InRange(result.ProvedShare / evaluation.Share, 1e-6, 0.69);
        Assert.True(Checker.Check(simulator.Design, result.Certificate!).Valid);

        var nothing = Prover.Prove(simulator, evaluation, new(), null, stop.Token);
        Assert.Contains("stopped before its first proof", Assert.Single(nothing.Warnings).Message);
    }

    [Fact]
    public void A_gain_with_no_good_error_proves_nothing_and_says_so()
    {
        var result = new Proved(Examples.Load("noisy-spring"), [30, 100]).Result;
        Assert.Null(result.ProvedSet);
        Assert.Equal("nothing-proved", Assert.Single(result.Warnings).Code);
    }

    [Fact]
    public void A_proof_says_that_it_assumes_an_envelope()
    {
        var proved = new Proved(Line("x^2", "x in [-1, 1.5]\nenvelope x in [-2, 2]"), [8]);
        Assert.Contains(proved.Result.Warnings, warning => warning.Code == "assumes-envelope");
        proved.AssertSound();
    }

    [Theory]
    [InlineData("1 - sqrt(x)", "sqrt(x) is not positive at x = -")]
    [InlineData("-ln(x)", "ln(x) is not positive at x = -")]
    [InlineData("1/(x - 0.25) - 1", "is zero at x = 0.25, which the estimate")]
    [InlineData("-tan(x)/20", "tan(x) has a pole at x = 1.571")]
    public void A_term_that_can_leave_its_domain_is_named_with_a_point(string rate, string message)
    {
        var proved = new Proved(Line(rate, "x in [0.8, 1]"), [2], budget: 0);
        Assert.Contains(message, proved.Result.Warnings.Single(warning => warning.Code == "outside-domain").Message);
        Assert.NotNull(proved.Result.Certificate);
        proved.AssertSound();
    }

    private static Design Line(string rate, string initial) => Examples.Parse($"""
        system line
        state x
        x' = {rate}
        output y = x
        initial {initial}
        error e.x in [-1, 1]
        target e.x in [-0.05, 0.05]
        gain L.x in [-10, 10]
        horizon 1
        """);

    private sealed class Cancelling(CancellationTokenSource source) : IProgress<double>
    {
        public void Report(double value) => source.Cancel();
    }
}
