using System.Globalization;
using CsCheck;
using Obsynth.Bounding;
using Obsynth.Model;
using Obsynth.Simulation;
using Obsynth.Tests.Simulation;

namespace Obsynth.Tests.Bounding;

public class CeilingTests
{
    private static readonly string[] Terms = ["x*v", "x^3", "sin(2*x)", "tanh(v)", "v/(2 + x^2)", "abs(x)", "t*x",
        "u*v"];

    [Theory]
    [InlineData("paper-nonlinear", 1.3)]
    [InlineData("duffing", 2)]
    [InlineData("van-der-pol", 2)]
    [InlineData("predator-prey", 2)]
    [InlineData("drive-filter", 1.05)]
    [InlineData("noisy-spring", 1.1)]
    [InlineData("bioreactor", 2)]
    public void The_gap_is_reached_and_no_gain_beats_its_cell(string name, double gap)
    {
        var simulator = new Simulator(Examples.Load(name));
        var outcome = Bound(simulator, Known.Best[name].Gain, new() { Gap = gap });

        Assert.Empty(outcome.Warnings);
        Assert.InRange(outcome.Ceiling, Known.Best[name].Share, gap * outcome.Best.Share);
        AssertValid(simulator, outcome, gains: 6);
    }

    [Fact]
    public void No_gain_beats_its_cell_on_random_plants()
    {
        var informative = 0;
        Gen.Select(Gen.Int[-15, 15].Array[4], Gen.Int[0, Terms.Length - 1].Select(k => Terms[k]).Array[2])
            .ForAll(6, plant =>
        {
            var (c, terms) = (Array.ConvertAll(plant.Item1, k => k / 10.0), plant.Item2);
            var simulator = new Simulator(Examples.Parse(string.Create(CultureInfo.InvariantCulture, $"""
                state x, v
                input u in [-1, 1]
                disturbance noise in [-0.01, 0.01]
                x' = v + ({c[0] / 5})*{terms[0]}
                v' = ({c[1]})*x + ({c[2]})*v + ({c[3] / 3})*{terms[1]}
                output y = x + noise
                initial x in [-0.5, 0.5], v in [-0.3, 0.6]
                error ball(0.7)
                target e.x in [-0.08, 0.08], e.v in [-0.1, 0.15]
                gain L.x in [0, 5], L.v in [-1, 8]
                horizon 0.8
                """)));
            var outcome = Bound(simulator, [4, 6], new() { Gap = 1.2, Work = 400_000_000 });

            Assert.InRange(outcome.Ceiling, outcome.Best.Share, 1);
            informative += outcome.Cells.Count(cell => cell.Ceiling < 0.8);
            AssertValid(simulator, outcome, gains: 4);
        });

        Assert.InRange(informative, 6, int.MaxValue);
    }

    [Fact]
    public void Each_cell_of_a_design_solved_by_hand_is_above_its_exact_share_and_a_better_gain_is_found()
    {
        var outcome = Bound(new(Examples.Parse(Decay.Text)), [0.5], new() { Gap = 1.05 });

        Assert.All(outcome.Cells, cell => Assert.InRange(cell.Ceiling, Decay.Share(cell.Hi[0]), 1));
        Assert.Equal(2, outcome.Cells.Sum(cell => cell.Hi[0] - cell.Lo[0]));
        Assert.InRange(outcome.Ceiling, Decay.Share(2), 1.05 * outcome.Best.Share);
    }

    [Theory]
    [InlineData(3, 0.33, 0)]
    [InlineData(7, 0.36, 0)]
    [InlineData(7, 0.36, 1)]
    [InlineData(7, 0.36, 2)]
    public void With_many_states_and_round_rates_the_ceiling_is_just_above_the_exact_share(int n, double r, int seed)
    {
        // All errors shrink by e, so the good ones fill a ball of radius r·e in the box.
        int[] all = [.. Enumerable.Range(0, n)];
        var design = Examples.Parse(string.Join('\n', [
            $"state {string.Join(", ", all.Select(i => $"x{i}"))}",
            .. all.Select(i => $"x{i}' = -x{i}\nerror e.x{i} in [-1, 1]\ngain L.x{i} = 0"),
            "output y = x0", "initial ball(1)", FormattableString.Invariant($"target ball({r})"), "horizon 1"]));
        var exact = Math.Pow(Math.Sqrt(Math.PI) * r * Math.E / 2, n)
            / MathNet.Numerics.SpecialFunctions.Gamma(n / 2.0 + 1);

        Assert.InRange(Bound(new(design, seed), new double[n], new() { Gap = 1.01 }).Ceiling, exact, exact + 0.05);
    }

    [Fact]
    public void A_set_of_one_gain_is_bounded_too()
    {
        var design = Examples.Parse(Decay.Text.Replace("L.x in [0, 2]", "L.x = pi/2", StringComparison.Ordinal));
        var outcome = Bound(new(design), [Math.PI / 2], new() { Gap = 1.05 });

        Assert.InRange(outcome.Ceiling / Decay.Share(Math.PI / 2), 1, 1.05);
    }

    [Fact]
    public void Cells_with_no_funnel_keep_their_ceiling_and_the_search_says_why_it_stops()
    {
        // The estimate can reach the pole at -1, so the error's rate has no bound.
        var design = Examples.Parse(Decay.Text.Replace("-a*x", "-x + 0.001/(1 + x)", StringComparison.Ordinal)
            .Replace("initial x in [-1, 1]", "initial x in [-0.1, 0]", StringComparison.Ordinal));
        var outcome = Bound(new(design), [2], new() { Gap = 1.3 });

        Assert.Equal(1, outcome.Ceiling);
        Assert.Equal("gap-not-reached", Assert.Single(outcome.Warnings).Code);
    }

    [Fact]
    public void A_gap_that_the_sample_cannot_resolve_ends_with_a_warning_and_never_with_a_ceiling_of_zero()
    {
        var outcome = Bound(new(Examples.Parse(Decay.Text, "r=1e-7")), [2], new() { Gap = 1.3 });

        Assert.InRange(outcome.Ceiling, 1e-7 * Math.Exp(3), 0.01);
        Assert.Contains("sample", Assert.Single(outcome.Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Cancellation_leaves_a_valid_ceiling()
    {
        using var stop = new CancellationTokenSource();
        var simulator = new Simulator(Examples.Load("predator-prey"));
        var best = simulator.Evaluate(Known.Best["predator-prey"].Gain);
        var progress = new Obsynth.Synthesis.Relay<double>(_ => stop.Cancel());
        var outcome = BranchAndBound.Run(simulator, best, new() { Gap = 1.001 }, progress, stop.Token);

        Assert.InRange(outcome.Ceiling, 1.1 * best.Share, 0.99);
        AssertValid(simulator, outcome, gains: 2);
    }

    [Fact]
    public void Neither_threads_nor_units_change_the_ceiling()
    {
        var inMilliseconds = Examples.Parse("""
            state current, voltage
            current' = -0.02785*current - 25.32*voltage
            voltage' = 0.001996*current
            output y = voltage
            initial current in [-20000, 20000], voltage in [-200, 200]
            error e.current in [-10000, 10000], e.voltage in [-100, 100]
            target e.current in [-500, 500], e.voltage in [-5, 5]
            gain L.current in [-50, 50], L.voltage in [0, 0.6]
            horizon 10
            """);
        var (design, settings) = (Examples.Load("drive-filter"), new BoundSettings { Gap = 1.05 });
        var alone = Bound(new(design, threads: 1), [50, 600], settings);

        Assert.Equal(Ceilings(alone), Ceilings(Bound(new(design, threads: 5), [50, 600], settings)));
        Assert.Equal(alone.Ceiling, Bound(new(inMilliseconds), [50, 0.6], settings).Ceiling, 0.001);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(double.NaN)]
    public void A_gap_that_is_not_above_one_is_refused(double gap) =>
        Assert.Throws<DesignException>(() => Bound(new(Examples.Parse(Decay.Text)), [2], new() { Gap = gap }));

    internal static BoundOutcome Bound(Simulator simulator, double[] gain, BoundSettings settings) =>
        BranchAndBound.Run(simulator, simulator.Evaluate(gain), settings, null, default);

    internal static double[] Ceilings(BoundOutcome outcome) => [.. outcome.Cells.Select(cell => cell.Ceiling)];

    /// <summary>Gains all over L lie in some cell, and those with the highest rough shares do not beat it.</summary>
    private static void AssertValid(Simulator simulator, BoundOutcome outcome, int gains)
    {
        var spread = new GainSpace(simulator.Design).Spread(100, seed: 7).Append([.. outcome.Best.Gain.Entries]);
        var ceilings = spread.Select(gain => (Gain: gain, Ceiling: outcome.Cells
            .Where(
                cell => gain.Index().All(x => cell.Lo[x.Index] - 1e-9 <= x.Item && x.Item <= cell.Hi[x.Index] + 1e-9))
            .Min(cell => cell.Ceiling)));
        var nearest = ceilings.OrderByDescending(g =>
            simulator.RoughShare(g.Gain, outcome.Best.WorstScenarios) / g.Ceiling);
        var errors = ErrorSample.Even(simulator.Errors, 1024, seed: 11).Points;
        Assert.All(nearest.Take(gains), g => Assert.InRange(
            simulator.Judge(new(simulator.Design.Plant, g.Gain), errors).Average(v =>
                v.IsGood ? 1.0 : 0), 0, g.Ceiling + 0.005));
    }
}
