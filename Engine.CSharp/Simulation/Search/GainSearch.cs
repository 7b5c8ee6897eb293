using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>How far the search has come, and its best gain so far with a rough share.</summary>
internal sealed record SearchProgress(double Fraction, Gain Gain, double Share);

/// <summary>The gain chosen, other gains of nearly its share, and the textbook gains for comparison.</summary>
internal sealed record GainChoice(
    Evaluation Best, IReadOnlyList<Evaluation> RunnersUp, IReadOnlyList<Baseline> Baselines);

/// <summary>Finds the gain with the largest simulated share.</summary>
internal sealed class GainSearch
{
    /// <summary>Gains with at least this much of the largest share are tied.</summary>
    public const double Tie = 0.985;

    // Integration steps that a panel may spend on one climb through the gains.
    private const long StepsInClimb = 300_000_000;

    private readonly Simulator simulator;
    private readonly GainSpace space;
    private readonly IProgress<SearchProgress>? progress;
    private readonly Func<bool> hurry;
    private readonly int mostSteps, errorCount;

    private GainSearch(Simulator simulator, IProgress<SearchProgress>? progress, Func<bool> hurry)
    {
        (this.simulator, this.progress, this.hurry, space) = (simulator, progress, hurry, new(simulator.Design));
        var least = simulator.RoughResolution(
            space.Inside(new double[simulator.Design.Plant.GainEntries.Count]), StepControl.MostSteps / 2)
            ?? throw StepControl.TooStiff("the observer, even with the lowest gain allowed,");
        mostSteps = Math.Clamp(4 * least, 2048, StepControl.MostSteps / 2);
        errorCount = (simulator.Errors.Dimension <= 2 ? 128 : 256) / (least > 512 ? 2 : 1);
    }

    /// <param name="simulator">The design's simulator.</param>
    /// <param name="candidates">More gains to start from.</param>
    /// <param name="progress">Hears of each stage.</param>
    /// <param name="hurry">Once this is true, the search judges what it has.</param>
    /// <exception cref="StiffnessException">No allowed gain can be simulated.</exception>
    public static GainChoice Run(
        Simulator simulator,
        IEnumerable<Gain> candidates,
        IProgress<SearchProgress>? progress = null,
        Func<bool>? hurry = null) =>
        new GainSearch(simulator, progress, hurry ?? (() => false)).Run([.. candidates.Select(gain => gain.Entries)]);

    private GainChoice Run(IReadOnlyList<double>[] candidates)
    {
        var sample = ErrorSample.Even(simulator.Errors, errorCount, simulator.Seed + 101);
        var rough = new Panel(simulator, sample, [.. simulator.Varied.Take(8)], mostSteps);
        var textbook = new Baselines(simulator, space, hurry);
        var starts = Starts(rough, [.. candidates.Select(space.Inside), .. textbook.Scan(rough)]);
        Report(0.15, starts[0], rough);

        var summits = Ranked(rough, [.. starts.Select((start, k) => Climb(rough, start, 0.3, 2e-3, k))]);
        Report(0.4, summits[0], rough);

        var sharp = Sharpened(rough, summits);
        var scores = sharp.Scores(summits);
        var finalists = Ranked(sharp, [.. Apart(summits.Where((_, k) => scores[k] > scores.Max() - 0.15), 0.2).Take(2)
            .Select((start, k) => Climb(sharp, start, 0.08, 2e-4, k))]);
        Report(0.7, finalists[0], sharp);

        var judged = Apart(finalists, 0.03).ConvertAll(gain => Judge(gain, sharp));
        Baseline[] tuned = [.. textbook.Tune(rough, sharp)];
        var baselines = Array.ConvertAll(tuned, baseline => simulator.Evaluate(baseline.Gain, sharp.Decisive));
        Report(0.9, finalists[0], sharp);

        var tied = Tied(judged, baselines, sharp);
        if (tied[0].Share > 0 && !Aftermath.Of(simulator, tied[0]).Stays && !hurry())
        {
            judged.AddRange(Steadier([.. tied[0].Gain.Entries], sharp).Select(gain => Judge(gain, sharp)));
            tied = Tied(judged, baselines, sharp);
        }

        return new(tied[0], tied[1..], [.. tuned.Zip(baselines, (b, e) => b with { SimulatedShare = e.Share })]);
    }

    /// <summary>The best few of the given gains and of a sample of L, well apart.</summary>
    private double[][] Starts(Panel panel, double[][] given)
    {
        var gains = new List<double[]>([.. given, space.Inside(new double[simulator.Design.Plant.GainEntries.Count])]);
        var scores = panel.Scores(gains).ToList();
        foreach (var chunk in space.Spread(Math.Min(64 * space.Shape.Dimension, 384), simulator.Seed).Chunk(32))
        {
            if (panel.Steps < 2 * StepsInClimb && !hurry())
            {
                gains.AddRange(chunk);
                scores.AddRange(panel.Scores(chunk));
            }
        }

        double[][] best = [.. gains.Zip(scores).OrderByDescending(g => g.Second).Select(g => g.First).Take(48)];
        Array.ForEach([.. Apart(best, 0.4).Take(6)], gain => panel.Learn(gain));
        return [.. Apart(Ranked(panel, best), 0.4).Take(4)];
    }

    /// <summary>Evolves a gain, teaching the panel the worst cases of the leader as it goes.</summary>
    private double[] Climb(Panel panel, double[] start, double spread, double tolerance, int seed)
    {
        var shape = space.Shape;
        if (shape.Dimension == 0)
        {
            return start;
        }

        var size = Math.Max(space.Size(start), 1e-3);
        double[] spreads = [.. shape.Free.Select((entry, i) =>
            spread * Math.Min(1, Math.Abs(start[entry]) / shape.Radii[i] + size / 2))];
        var evolution = new Evolution(shape.ToUnit(start), spreads, space.Repair, simulator.Seed + seed);
        var (visited, calm, limit) = (new List<double[]> { start }, 0, panel.Steps + StepsInClimb);
        var most = 16 + 16 * shape.Dimension;
        for (var generation = 1; generation <= most && calm < 4 && panel.Steps < limit && !hurry(); generation++)
        {
            var (point, _, lead) = evolution.Advance(points => Merits(panel, Array.ConvertAll(points, shape.ToUser)));
            calm = lead < tolerance ? calm + 1 : 0;
            if (generation % (3 + shape.Dimension / 2) == 0)
            {
                visited.Add(shape.ToUser(point));
                panel.Learn(visited[^1]);
            }
        }

        visited.Add(shape.ToUser(evolution.Mean));
        panel.Learn(visited[^1]);
        return Ranked(panel, visited)[0];
    }

    /// <summary>A panel with more errors, gathered where they are nearly good for the best gain.</summary>
    private Panel Sharpened(Panel rough, double[][] gains)
    {
        var count = errorCount * (simulator.HasScenarios ? 6 : 12);
        var (sample, common) =
            (ErrorSample.Even(simulator.Errors, count, simulator.Seed + 102), rough.Decisive.Take(8).ToArray());
        for (var level = 1; ; level++)
        {
            var panel = new Panel(simulator, sample, common, mostSteps) { IsSharp = true };
            var verdicts = panel.Learn(gains[0]);
            if (verdicts is null || level > 8 || hurry()
                || simulator.Focus(sample, verdicts, count / 2, count / 6, 102 + level, strain: 1.4) is not { } finer)
            {
                Array.ForEach([.. Apart(gains, 0.05).Skip(1)], gain => panel.Learn(gain));
                return panel;
            }

            sample = finer;
        }
    }

    /// <summary>
    /// The best gain for errors that must stay in the target, and the nearest to it that may still tie.
    /// </summary>
    private IEnumerable<double[]> Steadier(double[] gain, Panel sharp)
    {
        Scenario[] common = [.. sharp.Decisive.Take(8)];
        var onward = new Panel(simulator, sharp.Sample, common, mostSteps) { IsSharp = true, Onward = true };
        onward.Learn(gain);
        var steady = Climb(onward, gain, 0.15, 2e-3, 0);
        sharp.Learn(steady);
        double[][] way = [.. Enumerable.Range(0, 9).Select(k => space.Inside(Points.Between(steady, gain, k / 8.0)))];
        var scores = sharp.Scores(way);
        return way.Where((_, k) => k < 8 && scores[k] > scores[^1] + Math.Log(Tie)).Take(2);
    }

    /// <summary>
    /// The tied gains: first those whose errors stay in the target, then those that no baseline of their kind beats,
    /// and then by merit, which favours margin.
    /// </summary>
    private Evaluation[] Tied(List<Evaluation> judged, Evaluation[] baselines, Panel sharp)
    {
        Evaluation[] all = [.. judged.Concat(baselines).DistinctBy(e => e.Gain)];
        var tied = Array.FindAll(all, e => e.Share >= Tie * all.Max(other => other.Share));
        var stays = tied.ToDictionary(e => e.Gain, e => e.Share > 0 && Aftermath.Of(simulator, e).Stays);
        bool IsBeaten(Evaluation e) =>
            baselines.Any(b => b.Share > e.Share && stays.GetValueOrDefault(b.Gain) == stays[e.Gain]);
        return [.. tied.Zip(Merits(sharp, [.. tied.Select(e => e.Gain.Entries.ToArray())]))
            .OrderBy(e => (!stays[e.First.Gain], IsBeaten(e.First), -e.Second)).Select(e => e.First)];
    }

    /// <summary>Gives a gain the shortest form that costs it nothing, and evaluates it in full.</summary>
    private Evaluation Judge(double[] gain, Panel panel)
    {
        Gain[] forms =
        [
            space.Rounded(space.WithoutSpecks(gain), 4),
            .. ((int[])[4, 6, 9]).Select(digits => space.Rounded(gain, digits)),
        ];
        var scores = panel.Scores([.. forms.Select(form => form.Entries.ToArray())]);
        var shortest = forms[Array.FindIndex(scores, score => score > scores.Max() - 2e-3)];
        return simulator.Evaluate(shortest, panel.Decisive);
    }

    /// <summary>The score, less a little for size: twice the gain must buy 0.07% more.</summary>
    private double[] Merits(Panel panel, IReadOnlyList<double[]> gains) =>
        [.. panel.Scores(gains).Zip(gains, (score, gain) => score - 1e-3 * Math.Log(space.Size(gain) + 1e-6))];

    private double[][] Ranked(Panel panel, IReadOnlyList<double[]> gains) =>
        [.. gains.Zip(Merits(panel, gains)).OrderByDescending(g => g.Second).Select(g => g.First)];

    /// <summary>Leaves out each gain that differs from an earlier one by less than a fraction of their size.</summary>
    private List<double[]> Apart(IEnumerable<double[]> gains, double fraction)
    {
        var kept = new List<double[]>();
        foreach (var gain in gains)
        {
            if (kept.TrueForAll(other =>
                space.Size(Points.Along(gain, -1, other)) > fraction * Math.Max(space.Size(gain), space.Size(other))))
            {
                kept.Add(gain);
            }
        }

        return kept;
    }

    private void Report(double fraction, double[] gain, Panel panel)
    {
        if (progress is not null && simulator.RoughShare(gain, panel.Decisive) is >= 0 and var share)
        {
            progress.Report(new(fraction, space.Rounded(gain, 4), share));
        }
    }
}
