using Obsynth.Algebra;
using Obsynth.Bounding;
using Obsynth.Checking;
using Obsynth.Simulation;
using Obsynth.Tests.Simulation;

namespace Obsynth.Tests.Bounding;

public class CellCheckTests
{
    [Theory]
    [InlineData("van-der-pol")]
    [InlineData("pendulum")]
    [InlineData("bioreactor")]
    [InlineData("noisy-spring")]
    [InlineData("ramped-spring")]
    public void Each_forecast_holds_a_plain_integration_and_is_tight(string name)
    {
        var problem = new Problem(new(Examples.Load(name)));
        var (design, random, axes) = (problem.Simulator.Design, new Random(1), problem.Coordinates.Free.Length);
        var cell = new Box([.. Enumerable.Repeat(0.25, axes)], [.. Enumerable.Repeat(0.5, axes)]);
        var witness = problem.Witnesses.From(problem.Simulator.Varied[5]);
        var stages = problem.Witnesses.Prove(witness, 32)!.Rates(cell.Lo, cell.Hi).Chunk(2).ToArray();
        var forecasts = Array.ConvertAll(stages, rates => Enumerable.Range(0, 2)
            .Select(error => CellCheck.Run(rates, new FunnelSearch(600, 1e-4).Find(rates, error)!, error)).ToArray());

        var compared = 0;
        foreach (var error in problem.Sample.Take(6))
        {
            double[] place = [.. cell.Lo.Select(_ => 2 * random.NextDouble() - 1)];
            var path = PlainObserver.Errors(design, problem.Gain(cell.At(place)), error, witness, 16 * 16)
                .Prepend(error)
                .Select(
                    e => e.Zip(problem.Coordinates.Errors, (z, box) => Rational.FromDouble(z) / box.Radius).ToArray())
                .TakeWhile(e => e.All(z => z.Abs() <= 1)).Where((_, step) => step % 16 == 0).ToArray();
            foreach (var (start, end, stage) in path.Zip(path.Skip(1), forecasts))
            {
                Rational[] point = [0, .. start, 0, 0, 0, 0, 0, .. place.Select(Rational.FromDouble)];
                Assert.All(stage.Zip(end), x => Assert.InRange(
                    (SeriesTests.At(x.First.Start, point).Mid - x.Second).Abs()
                        .ToDouble(), 0, x.First.Slack.ToDouble() + 1e-6));
                compared++;
            }
        }

        Assert.InRange(compared, 16, 96);
        Assert.All(forecasts.SelectMany(stage => stage), forecast =>
            Assert.InRange(forecast.Slack.ToDouble(), 0, 0.02));
    }

    [Fact]
    public void A_wrong_funnel_is_charged_its_whole_error()
    {
        // Over a sixteenth of the horizon, e′ = −(1 + L) e moves e = 1 by 1 − exp(−3/16) at L = 2.
        var problem = new Problem(new(Examples.Parse(Decay.Text)));
        var rates = problem.Witnesses.Prove(problem.Simulator.Varied[0], 16)!.Rates([-1], [1])[..1];
        var error = Series.Over(Interval.Unit, Degrees.FirstError);
        double Slack(Series value, int cut) => CellCheck.Run(rates, [new(value, cut)], 0).Slack.ToDouble();

        Assert.InRange(Slack(error, -40), 1 - Math.Exp(-3 / 16.0), 0.19);
        Assert.InRange(Slack(error, 40), 1 - Math.Exp(-3 / 16.0), 0.19);
        Assert.InRange(Slack(Series.Of(0), -40), 1, 1.01);
    }

    [Fact]
    public void A_witness_outside_the_initial_set_is_refused()
    {
        var witnesses = new Problem(new(Examples.Load("duffing"))).Witnesses;

        Assert.NotNull(witnesses.Prove(new([0.6, 0.7999999], []), 16));
        Assert.Null(witnesses.Prove(new([0.6, 0.8000001], []), 16));
    }

    [Fact]
    public void A_witness_that_leaves_the_envelope_is_refused()
    {
        // From (0, v), the position peaks a little below v.
        var design = Examples.Parse(Examples.Text("duffing") + "\nenvelope x in [-0.5, 0.5]");
        var witnesses = new Problem(new(design)).Witnesses;

        Assert.NotNull(witnesses.Prove(new([0, 0.4], []), 16));
        Assert.Null(witnesses.Prove(new([0, 0.9], []), 16));
    }

    [Fact]
    public void A_path_that_the_plant_does_not_follow_is_refused()
    {
        var coordinates = new Coordinates(Examples.Load("duffing"));
        Series[][] resting = [.. Enumerable.Repeat<Series[]>([Series.Of(new Rational(1, 2)), Series.Of(0)], 16)];

        Assert.Throws<RejectedException>(() => new Motion(coordinates, [0.5, 0], [], resting));
    }

    [Fact]
    public void A_signal_beyond_its_range_is_clamped()
    {
        var witnesses = new Problem(new(Examples.Load("noisy-spring"))).Witnesses;
        double Push(double force) =>
            witnesses.Prove(new Scenario([0, 0], [[force], [0]]), 16)!.Rates([0, 0], [1, 1])[0][1].Range.Mid.ToDouble();

        Assert.Equal(0.05 * 1.5 / 32, Push(50), 1e-9);
        Assert.Equal(0.01 * 1.5 / 32, Push(0.01), 1e-9);
    }
}
