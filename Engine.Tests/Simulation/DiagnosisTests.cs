using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Tests.Simulation;

public class DiagnosisTests
{
    private const string Hidden = """
        param decay = 0
        state seen, hidden
        seen' = -seen
        hidden' = -decay*hidden
        output y = seen
        initial ball(1)
        error ball(1)
        target ball(0.05)
        gain ball(10)
        horizon 1
        """;

    private const string Oscillator = """
        param w = 3.14159
        state x, v
        x' = w*v
        v' = -w*x
        output y = x
        initial ball(1)
        error e.x in [-0.01, 0.01], e.v in [-1, 1]
        transient ball(5)
        target abs(e.x) <= 0.05
        gain ball(10)
        horizon 1
        """;

    [Fact]
    public void A_state_that_is_unseen_and_does_not_decay_is_named()
    {
        var message = Advice(Examples.Parse(Hidden), 5, 0)["unobservable-state"];

        Assert.Contains("cannot see hidden,", message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_unseen_state_that_decays_in_time_is_not_blamed() =>
        Assert.Equal(["errors-arrive-late"], Advice(Examples.Parse(Hidden, "decay=4"), 0, 0).Keys);

    [Fact]
    public void A_best_gain_on_the_edge_is_told_from_one_inside()
    {
        var design = Examples.Parse(Decay.Text);

        Assert.Contains("L.x in [0, 2]", Advice(design, 2)["gain-on-edge"], StringComparison.Ordinal);
        Assert.DoesNotContain("gain-on-edge", Advice(design, 1).Keys);
    }

    [Fact]
    public void Noise_that_alone_exceeds_the_target_is_named_with_its_size()
    {
        // From no error, e(1) reaches 0.1 L (1 − exp(−1 − L)) / (1 + L), which is 2.162 times 0.02 at L = 1.
        var text = Decay.Text.Replace(
            "y = x", "y = x + hiss\ndisturbance hiss in [-0.1, 0.1]", StringComparison.Ordinal);
        var message = Advice(Examples.Parse(text), 1)["noise-exceeds-target"];

        Assert.Contains("hiss can drive the error to 2.162 times", message, StringComparison.Ordinal);
    }

    [Fact]
    public void Errors_that_only_peak_are_told_to_use_a_transient_set_which_then_helps()
    {
        var text = Examples.Text("pendulum");
        var advice = Advice(Examples.Parse(text), 20, 150);

        Assert.Contains("`transient`", advice["errors-leave-bound"], StringComparison.Ordinal);
        Assert.DoesNotContain("errors-arrive-late", advice.Keys);
        Assert.Equal(1, Known.Share(text + "\ntransient ball(20)", 20, 150));
    }

    [Fact]
    public void An_error_that_only_crosses_the_target_is_reported()
    {
        var simulator = new Simulator(Examples.Parse(Oscillator));
        var evaluation = simulator.Evaluate(0, 0);
        var aftermath = Aftermath.Of(simulator, evaluation);

        // All errors are good at half a turn, but only those with |e.v| ≤ 0.05 stay.
        Assert.Equal(1, evaluation.Share);
        Assert.Equal(0.05, aftermath.StayingShare, 0.02);
        Assert.Equal(["error-does-not-stay"], aftermath.Warnings(simulator.Design.Plant).Select(w => w.Code));
    }

    [Fact]
    public void The_poles_are_those_of_the_linearised_error_and_an_unstable_one_gets_a_warning()
    {
        // The characteristic polynomial is s² + L.x s + w (w + L.v), here (s + 4)(s − 1).
        var simulator = new Simulator(Examples.Parse(Oscillator, "w=2"));
        var aftermath = Aftermath.Of(simulator, simulator.Evaluate(3, -4));

        Assert.Equal([1, -4], aftermath.Poles.Select(pole => Math.Round(pole.Real, 9)));
        Assert.Contains("unstable-error", aftermath.Warnings(simulator.Design.Plant).Select(w => w.Code));
    }

    [Fact]
    public void A_gain_that_works_for_all_errors_needs_no_advice() =>
        Assert.Empty(Advice(Examples.Load("paper-linear"), 9.834, -1.521));

    [Theory]
    [InlineData(0.172, "17.2%")]
    [InlineData(0.9996, "99.96%")]
    [InlineData(1, "100%")]
    [InlineData(0.0004, "0.04%")]
    public void A_share_never_reads_as_all_or_nothing_unless_it_is(double share, string text) =>
        Assert.Equal(text, Wording.Percent(share));

    private static Dictionary<string, string> Advice(Design design, params double[] gain)
    {
        var simulator = new Simulator(design);
        return Diagnosis.Of(simulator, simulator.Evaluate(gain), chosen: true).ToDictionary(w => w.Code, w =>
            w.Message);
    }
}
