using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Bounding;

/// <summary>
/// Tightens the ceiling in rounds. A round gives a job to each cell above a goal, and the goal steps down a fixed
/// ladder. So neither the executor nor the gap changes any round, and a run that is repeated finds its earlier jobs
/// saved.
/// </summary>
internal sealed class BranchAndBound
{
    private const double DefaultGap = 1.2;
    private const long DefaultWork = 200_000_000_000, LeastAllowance = 250_000_000, MostAllowance = 60_000_000_000;
    private const int MostJobs = 10_000, MostWitnesses = 48;

    // The goals, in multiples of the best share.
    private static readonly double[] Ladder = [256, 64, 16, 8, 4, 3, 2, 1.5, 1.3, 1.2, 1.1, 1.05, 1];

    private readonly Problem problem;
    private readonly BoundSettings settings;
    private readonly List<RoundRecord> rounds = [];
    private readonly List<Scenario> witnesses = [];
    private List<Cell> cells;
    private Evaluation best;
    private long work;

    private BranchAndBound(Simulator simulator, Evaluation best, BoundSettings settings)
    {
        (problem, this.best, this.settings) = (new(simulator), best, settings);
        cells = [Cell.Whole(problem.Coordinates.Free.Length)];
        Enlist([simulator.Varied[0], .. best.WorstScenarios.Take(11), .. simulator.Varied], 20);
    }

    private double Ceiling => cells.Max(cell => cell.Ceiling);

    private double Gap => settings.Gap ?? DefaultGap;

    private long WorkLeft => (settings.Work ?? (settings.Gap is null ? DefaultWork : long.MaxValue)) - work;

    /// <summary>What a job can be expected to take: the mean of the last round.</summary>
    private double JobWork => rounds is [.., { Work: [_, ..] last }] ? last.Average() : 1;

    /// <summary>Bounds every gain's share. Cancellation throws nothing: it gives the ceiling so far.</summary>
    /// <param name="simulator">The design's simulator, whose seed and threads are used too.</param>
    /// <param name="best">The best gain known.</param>
    /// <param name="settings">How far to go, and where.</param>
    /// <param name="progress">Hears how much of the way from 1 to the gap the ceiling has come.</param>
    /// <param name="cancellation">Ends the search.</param>
    /// <exception cref="DesignException">The settings make no sense, or the folder is another design's.</exception>
    /// <exception cref="ClusterException">Slurm is missing, refuses the jobs, or keeps losing them.</exception>
    public static BoundOutcome Run(
        Simulator simulator,
        Evaluation best,
        BoundSettings settings,
        IProgress<double>? progress,
        CancellationToken cancellation)
    {
        if (settings.Gap is not (null or > 1))
        {
            throw new DesignException("the gap must be above 1", "give 1.3 for a ceiling within 30% of the best share");
        }

        var search = new BranchAndBound(simulator, best, settings);
        var executor = new Executor(search.problem, settings);
        string? shortfall = null;
        try
        {
            while (search.Ceiling > search.Gap * search.best.Share && (shortfall = search.Obstacle()) is null)
            {
                search.Advance(executor, cancellation);
                progress?.Report(Math.Min(
                    1, Math.Log(search.Ceiling) / Math.Log(Math.Clamp(search.Gap * search.best.Share, 1e-3, 0.999))));
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The cells are valid at every moment.
        }

        return search.Outcome(shortfall);
    }

    /// <summary>Why no further round is worth running; null if one is.</summary>
    private string? Obstacle() =>
        !problem.Coordinates.Fits
            ? $"cells allow at most {Degrees.FirstGain - Degrees.FirstError} states, and "
                + $"{Degrees.MostVariables - Degrees.FirstGain} entries of the gain that are not fixed"
        : cells.Count(cell => cell.Ceiling > 0.99 * Ceiling) * JobWork > WorkLeft
            ? "the default amount of work is spent. State a gap to go on until it is reached"
        : Goal() is null ? "the sample of errors cannot resolve a lower ceiling"
        : cells.Exists(cell => cell.IsFinal() && cell.Ceiling == Ceiling)
            ? "on some gains, no provable witness refutes more errors. Kinks or singularities can cause this"
        : null;

    /// <summary>
    /// The highest rung below the ceiling. No rung is so low that the best gain's own cell would miss it.
    /// </summary>
    private double? Goal()
    {
        var size = problem.Errors.Length;
        var floor = best.Share + (problem.Coordinates.Errors.Length > 2 ? 2 : 3)
            * (problem.Share(best.Share * size, size) - best.Share);
        return Ladder.Select(ratio => (double?)Math.Max(floor, ratio * Math.Max(best.Share, 1e-3)))
            .FirstOrDefault(goal => goal < Ceiling);
    }

    private void Advance(Executor executor, CancellationToken cancellation)
    {
        var goal = cells.Where(cell => cell.IsFinal()).Select(cell => cell.Ceiling).Append(Goal()!.Value).Max();
        var allowance = Math.Clamp(work / 256, LeastAllowance, MostAllowance);
        var round = new Round(problem.Simulator.Seed, [.. witnesses], goal, (goal + best.Share) / 2, allowance);
        Cell[] chosen = [.. cells.Where(cell => cell.Ceiling > goal).OrderByDescending(cell => cell.Ceiling)
            .Take((int)Math.Clamp(WorkLeft / JobWork, 1, MostJobs))];

        var results = executor.Run(round, chosen, cancellation);
        var finished = chosen.Zip(results).Where(job => job.Second is not null).ToDictionary();
        cells = [.. cells.SelectMany(cell => finished.GetValueOrDefault(cell)?.Cells ?? [cell])];
        rounds.Add(new([.. results.OfType<JobResult>().Select(result => result.Work)], Ceiling));
        work += rounds[^1].Work.Sum();
        cancellation.ThrowIfCancellationRequested();

        if (results.Select(result => result?.Candidate).MaxBy(c => c?.Share ?? -1) is { } candidate
            && candidate.Share > 1.05 * best.Share + 2.0 / problem.Errors.Length && WorkLeft > 0)
        {
            Consider(candidate);
        }
    }

    /// <summary>Simulates a gain in full. Either it is better, or that finds the witnesses that were missing.</summary>
    private void Consider(Candidate candidate)
    {
        var space = new GainSpace(problem.Simulator.Design);
        work += LeastAllowance;
        try
        {
            var rival = problem.Simulator.Evaluate(space.Rounded(space.Inside(candidate.Gain), 4), best.WorstScenarios);
            best = GainSearch.Tie * rival.Share > best.Share ? rival : best;
            Enlist(rival.WorstScenarios.Take(8), 3);
        }
        catch (StiffnessException)
        {
            // Its cell keeps its ceiling.
        }
    }

    /// <summary>
    /// Adds the first few scenarios that make new witnesses. Past a limit, those of earlier rivals give way.
    /// </summary>
    private void Enlist(IEnumerable<Scenario> scenarios, int count)
    {
        var starts = problem.Simulator.Space.Starts;
        bool AreAlike(Scenario a, Scenario b) =>
            (!problem.Coordinates.NeedsPath
                || starts.ToUnit(a.Start).Zip(starts.ToUnit(b.Start)).All(x => Math.Abs(x.First - x.Second) < 0.03))
            && a.Signals.Zip(b.Signals).All(signal => signal.First.SequenceEqual(signal.Second));

        foreach (var witness in scenarios.Select(problem.Witnesses.From)
            .Where(witness => !witnesses.Exists(other => AreAlike(witness, other)))
            .Take(problem.Simulator.HasScenarios ? count : 1))
        {
            witnesses.Add(witness);
        }

        witnesses.RemoveRange(
            Math.Min(witnesses.Count, MostWitnesses / 2), Math.Max(0, witnesses.Count - MostWitnesses));
    }

    private BoundOutcome Outcome(string? shortfall)
    {
        Warning[] warnings = shortfall is null || settings.IsQuiet ? [] :
        [
            new(
                "gap-not-reached",
                $"the ceiling of {Wording.Percent(Ceiling)} is more than {Wording.Number(Gap)} times the best share of "
                + $"{Wording.Percent(best.Share)}: {shortfall}"),
        ];
        GainCell[] boxes = [.. cells.Select(c => new GainCell(problem.Gain(c.Lo), problem.Gain(c.Hi), c.Ceiling))];
        return new(boxes, best, warnings) { Rounds = rounds };
    }
}
