using System.Numerics;
using Obsynth.Simulation;

namespace Obsynth.Tests.Simulation;

public class GainSearchTests
{
    private const string DoubleIntegrator = """
        state x, v
        x' = v
        v' = 0
        output y = x
        initial ball(1)
        error ball(1)
        target ball(0.05)
        gain L.x in [0, 6], L.v in [0, 12]
        horizon 1
        """;

    public static TheoryData<string> Designs => [.. Known.Best.Keys];

    [Theory]
    [MemberData(nameof(Designs))]
    public void The_best_known_gain_has_its_reference_share_and_the_search_matches_it(string name)
    {
        var (simulator, (share, gain)) = (new Simulator(Examples.Load(name)), Known.Best[name]);
        var known = simulator.Evaluate(gain);
        var choice = GainSearch.Run(simulator, []);

        Assert.Equal(share, known.Share, 0.01);
        Assert.InRange(choice.Best.Share, 0.97 * known.Share, 1);
        Assert.Null(GainCheck.Broken(simulator.Design.Gains, choice.Best.Gain));
        Assert.Equal(["kalman", "pole-placement"], choice.Baselines.Select(baseline => baseline.Name));
        Assert.All(choice.Baselines, baseline =>
        {
            Assert.Null(GainCheck.Broken(simulator.Design.Gains, baseline.Gain));
            Assert.InRange(GainSearch.Tie * baseline.SimulatedShare, 0, choice.Best.Share);
        });
    }

    [Fact]
    public void The_count_of_threads_changes_nothing()
    {
        var design = Examples.Load("paper-nonlinear");
        object[] Found(int threads)
        {
            var choice = GainSearch.Run(new(design, seed: 3, threads), []);
            return [choice.Best.Gain, choice.Best.Share, .. choice.Baselines.Select(b => (b.Gain, b.SimulatedShare))];
        }

        Assert.Equal(Found(1), Found(5));
    }

    [Fact]
    public void Units_do_not_change_the_best_share()
    {
        var inMilliseconds = Examples.Parse("""
            state x, v
            x' = v/1e6
            v' = 0
            output y = 50*x
            initial norm(x, v/1000) <= 1
            error norm(e.x, e.v/1000) <= 1
            target norm(e.x, e.v/1000) <= 0.05
            gain L.x in [0, 6/50000], L.v in [0, 12/50]
            horizon 1000
            """);

        Assert.Equal(
            GainSearch.Run(new(Examples.Parse(DoubleIntegrator)), []).Best.Share,
            GainSearch.Run(new(inMilliseconds), []).Best.Share,
            0.001);
    }

    [Fact]
    public void A_good_gain_is_found_in_a_set_that_is_far_too_wide()
    {
        // Gains below 3 leave the error unstable, and those in the thousands are stiff.
        var simulator = new Simulator(Examples.Parse("""
            state x
            disturbance noise in [-0.105, 0.105]
            x' = x*3
            output y = x + noise
            initial x in [-1, 1]
            error e.x in [-1, 1]
            target ball(0.15)
            gain L.x in [-2000, 2000]
            horizon 0.2
            """));
        static double Share(double gain)
        {
            var growth = Math.Exp(0.2 * (gain - 3));
            return Math.Min(1, 0.15 * growth - 0.105 * gain / (gain - 3) * (growth - 1));
        }

        var best = GainSearch.Run(simulator, []).Best;

        Assert.Equal(Share(best.Gain.Entries[0]), best.Share, 0.005);
        Assert.Equal(1, best.Share, 0.005);
    }

    [Fact]
    public void The_textbook_gains_of_a_double_integrator_have_their_closed_forms()
    {
        var simulator = new Simulator(Examples.Parse(DoubleIntegrator));
        var model = simulator.Linearisation.At(simulator.Space.Nominal)!;
        static bool Near(double a, double b) => Math.Abs(a - b) < 1e-6;

        Assert.Equal([Math.Sqrt(1 + 2 * 4), 4], model.Kalman([1, 16], [1])!, Near);
        Assert.Equal([5, 6], model.Place([-2, -3])!, Near);
        Assert.Equal([2, 5], model.Place([new Complex(-1, 2)])!, Near);
    }

    [Fact]
    public void A_baselines_weights_in_the_users_units_give_its_gain()
    {
        var design = Examples.Parse(DoubleIntegrator
            .Replace("y = x", "y = 3*x", StringComparison.Ordinal)
            .Replace("horizon 1", "horizon 0.5\ntransient ball(1.2)", StringComparison.Ordinal)
            .Replace("[0, 6], L.v in [0, 12]", "[0, 100], L.v in [0, 1000]", StringComparison.Ordinal));
        var kalman = GainSearch.Run(new(design), []).Baselines[0];

        var (q, r) = (kalman.ProcessWeights!, kalman.SensorWeights![0] / 9);
        Assert.False(kalman.WasMovedIntoSet);
        Assert.Equal(1, 3 * kalman.Gain.Entries[1] / Math.Sqrt(q[1] / r), 0.002);
        Assert.Equal(1, 3 * kalman.Gain.Entries[0] / Math.Sqrt(q[0] / r + 2 * Math.Sqrt(q[1] / r)), 0.002);
    }

    [Fact]
    public void Of_gains_with_nearly_one_share_it_prefers_one_whose_errors_stay()
    {
        // Any gain that swings e.x through zero at the horizon does well there, and worse soon after.
        var simulator = new Simulator(Examples.Parse("""
            state x, v
            x' = v
            v' = -9*x
            output y = x
            initial ball(1)
            error ball(1)
            transient ball(20)
            target abs(e.x) <= 0.05
            gain L.x in [0, 8], L.v in [0, 30]
            horizon 1
            """));
        var best = GainSearch.Run(simulator, []).Best;

        Assert.Equal(1, best.Share, 0.015);
        Assert.True(Aftermath.Of(simulator, best).Stays);
    }

    [Fact]
    public void A_set_of_one_gain_gives_that_gain()
    {
        var design = Examples.Parse(Decay.Text.Replace("L.x in [0, 2]", "L.x = 1.5", StringComparison.Ordinal));
        var best = GainSearch.Run(new(design), []).Best;

        Assert.Equal([1.5], best.Gain.Entries);
        Assert.Equal(Decay.Share(1.5), best.Share, 0.002);
    }
}
