using Obsynth.Model;
using Obsynth.Simulation;
using Obsynth.Synthesis;
using OxyPlot;

namespace Obsynth.Output.Plots;

/// <summary>A gain that the plots compare, with its simulated share.</summary>
internal sealed record Rival(string Name, Gain Gain, double Share);

/// <summary>Rough shares on a grid. A point outside L stands for the nearest gain inside.</summary>
internal sealed record GainMap(Plane Plane, DataPoint[] Points, double[][] Gains, double[] Shares);

/// <summary>
/// The further simulations that plots and tables are made from. Each is run once, when it is first needed.
/// </summary>
internal sealed class Study(Result result, CancellationToken cancellation)
{
    private const int MostMotions = 12;

    public Result Result => result;

    public Design Design => result.Design;

    public Gain Gain => result.Gain!;

    public Simulator Simulator =>
        field ??= new(Design, result.Settings.Seed, result.Settings.Threads ?? 0, result.Period, cancellation);

    public Evaluation Evaluation => field ??= result.Evaluation ?? Simulator.Evaluate(Gain);

    /// <summary>The result's own gain, and then the others.</summary>
    public IReadOnlyList<Rival> Rivals => field ??= [.. FindRivals()];

    /// <summary>Slices of L through the gain.</summary>
    public Plane[] GainPlanes => field ??= Plane.Of(Design.Gains, new GainSpace(Design).Inside(Gain.Entries));

    /// <summary>
    /// A map of each slice, each followed by a close-up where it is too coarse to show the good gains.
    /// </summary>
    public IReadOnlyList<GainMap> Maps =>
        field ??= [.. GainPlanes.Select(Map).SelectMany(map => CloseUp(map).Prepend(map))];

    /// <summary>To a quarter past the horizon, and closer together at first, when a high gain acts.</summary>
    public double[] Times => field ??=
        [.. Enumerable.Range(0, 160).Select(k => Math.Pow(k / 160.0, 1.5))
            .Concat(Enumerable.Range(0, 26).Select(k => 1 + k / 100.0))
            .Select(fraction => fraction * Design.Horizon.ToDouble())];

    /// <summary>The good errors that come nearest to failing, and then the counterexample.</summary>
    public IReadOnlyList<(bool IsGood, Trajectory Path)> Motions => field ??= Follow();

    /// <summary>A gain that is far stiffer than the result's is not worth the wait.</summary>
    private int MostSteps => Math.Max(512, 2 * Evaluation.Resolution);

    /// <summary>For each gain, whether a quick search finds each error good.</summary>
    public bool[][] AreGood(double[][] gains, double[][] errors) => InParallel.Map(gains, Simulator.Parallel, gain =>
    {
        if (Simulator.RoughResolution(gain, MostSteps) is not { } resolution)
        {
            return new bool[errors.Length];
        }

        var search = Simulator.Begin(gain, resolution, errors, alone: true);
        search.Sweep([.. Evaluation.WorstScenarios.Take(32), .. Simulator.Varied.Take(96)]);
        return Array.ConvertAll(search.Verdicts, verdict => verdict.IsGood);
    });

    private IEnumerable<GainMap> CloseUp(GainMap whole)
    {
        var map = whole;
        for (var zoom = 0; zoom < 3 && Evaluation.Share > 0.01 && GainPlanes.Length <= 3; zoom++)
        {
            var plane = map.Plane;
            var good =
                map.Points.Where((p, i) => map.Shares[i] > Evaluation.Share / 2 && plane.Contains(plane.Lift(p)));
            var part = Window.Around([.. good, plane.Project(plane.Through)]);
            if (plane.Narrowed(part, fraction: 0.1, margin: 0.06) is not { } close)
            {
                break;
            }

            map = Map(close);
        }

        return map == whole ? [] : [map];
    }

    private GainMap Map(Plane plane)
    {
        // Fewer gains where each takes many steps, or where there are several slices.
        var work = Math.Max(1, Evaluation.Resolution / 128.0) * (plane.IsSlice ? 2.5 : 1);
        var points = plane.Grid(Math.Max(9, (int)(27 / Math.Sqrt(work))) | 1);
        var (shape, inside) = (plane.Shape, plane.Shape.ToUnit(plane.Through));
        var gains = Array.ConvertAll(points, p => shape.ToUser(shape.Project(shape.ToUnit(plane.Lift(p)), inside)));
        return new(plane, points, gains, InParallel.Map(gains, Simulator.Parallel, gain =>
            Simulator.RoughResolution(gain, MostSteps) is null
                ? double.NaN
                : Simulator.RoughShare(gain, Evaluation.WorstScenarios)));
    }

    private IEnumerable<Rival> FindRivals()
    {
        var name = result.Kind switch
        {
            JobKind.Design or JobKind.Bound => "chosen",
            JobKind.Outer => "paper's",
            _ => "given",
        };
        yield return new(name, Gain, Evaluation.Share);
        if (result is { OuterShare: { } share, Outer.Gain: { } papers })
        {
            yield return new("paper's", papers, share);
        }

        foreach (var baseline in result.Baselines)
        {
            yield return new(baseline.Name, baseline.Gain, baseline.SimulatedShare);
        }

        if (result.Baselines.Count == 0
            && Maps.SelectMany(map => map.Gains.Zip(map.Shares)).Where(g => g.Second > 0).ToArray() is [_, ..] tried)
        {
            var best = new GainSpace(Design).Rounded(tried.MaxBy(g => g.Second).First, 4);
            yield return new("best of a grid", best, Simulator.Evaluate(best, Evaluation.WorstScenarios).Share);
        }
    }

    private (bool, Trajectory)[] Follow()
    {
        // Among the marginal errors, the sample's own order spreads the chosen ones apart.
        var samples = Evaluation.Sample.Points.Zip(Evaluation.Verdicts).Where(sample => sample.Second.IsGood).ToArray();
        var marginal = 0.85 * samples.Select(sample => sample.Second.Strain).DefaultIfEmpty().Max();
        Trial[] good = [.. samples.Where(sample => sample.Second.Strain >= marginal).Take(MostMotions)
            .Select(sample => new Trial(sample.First, sample.Second.Final.Scenario!))];
        Trial[] trials = Evaluation.Counterexample is { } bad ? [.. good, bad.Trial] : good;
        return [.. Simulator.Trace(Gain, trials, Times).Select((path, k) => (k < good.Length, path))];
    }
}
