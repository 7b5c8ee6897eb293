using Obsynth.Model;
using Obsynth.Synthesis;

namespace Obsynth.Tests.Synthesis;

public class SynthesizerTests
{
    private static readonly Design Design = Examples.Parse(Decay.Text);

    [Fact]
    public void A_design_that_is_cancelled_after_its_search_keeps_the_gain_and_says_so()
    {
        using var stop = new CancellationTokenSource();
        var result = Synthesizer.Design(Design, progress: CancelAt("proving", stop), cancellation: stop.Token);
        Assert.True(result.WasCutShort);
        Assert.Equal(Decay.Share(2), result.SimulatedShare!.Value, 0.005);
        Assert.Contains(result.Warnings, warning => warning.Code == "interrupted");
    }

    [Fact]
    public void A_search_that_is_cancelled_midway_gives_its_leading_gain()
    {
        using var stop = new CancellationTokenSource();
        var progress = CancelAt("searching for the gain", stop, past: 0.1);
        var result = Synthesizer.Design(Design, progress: progress, cancellation: stop.Token);
        Assert.True(result is { WasCutShort: true, Baselines: [], Certificate: null });
        Assert.InRange(result.Gain!.Entries[0], 1.5, 2);
    }

    [Fact]
    public void A_job_that_is_cancelled_at_once_returns_no_figure()
    {
        var result = Synthesizer.Evaluate(Design, new(Design.Plant, [1]), 0.1, cancellation: new(canceled: true));
        Assert.True(result is { WasCutShort: true, SimulatedShare: null });
    }

    [Fact]
    public void A_gain_for_another_plant_is_refused() => Assert.Throws<DesignException>(() =>
        Synthesizer.Certify(Design, new(Examples.Load("pendulum").Plant, [1, 2])));

    [Theory]
    [InlineData(0.1, true)]
    [InlineData(0.9, false)]
    public void A_ceiling_below_the_simulated_share_is_reported_as_a_bug(double ceiling, bool isBug)
    {
        var result = Synthesizer.Evaluate(Design, new(Design.Plant, [2])) with { Cells = [new([0], [2], ceiling)] };
        Assert.Equal(isBug, Consistency.Of(result).Any(warning => warning.Code == "inconsistent"));
    }

    [Theory]
    [InlineData(0.4, 0.399, 0.4)]
    [InlineData(0.4, 0.3, 0.3)]
    [InlineData(0.4, 0.5, 0.5)]
    [InlineData(null, 0.5, 0.5)]
    [InlineData(0.4, null, null)]
    public void A_ceiling_is_raised_to_the_share_only_within_sampling_error(
        double? share, double? ceiling, double? reported) =>
        Assert.Equal(reported, Consistency.Reconcile(share, ceiling));

    private static Relay<JobProgress> CancelAt(string stage, CancellationTokenSource stop, double past = 0) =>
        new(progress =>
        {
            if (progress.Stage == stage && progress.Fraction >= past)
            {
                stop.Cancel();
            }
        });
}
