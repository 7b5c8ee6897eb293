using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>
/// Judges gains for one design by simulation. It may be used from several threads, and what a call returns depends only
/// on its arguments and the seed.
/// </summary>
internal sealed class Simulator
{
    // The mean change in the misses, on halving the step, that is accepted in a reported share and in a rough one.
    private const double FineTolerance = 1e-3, RoughTolerance = 5e-3;

    private readonly Flow flow;
    private readonly Lazy<Flow> wholeFlow;
    private readonly PlantSurvey survey;
    private readonly Scenario[] varied;
    private readonly Trial[] probes;

    /// <param name="design">The design.</param>
    /// <param name="seed">Chooses the samples.</param>
    /// <param name="threads">The most threads to use; 0 for all cores.</param>
    /// <param name="period">The time between the steps of a sampled observer; null for the continuous one.</param>
    /// <param name="cancellation">Stops any call, which then throws.</param>
    /// <exception cref="DesignException">The plant blows up before the horizon.</exception>
    /// <exception cref="StiffnessException">The plant is too stiff to simulate, or the period too short.</exception>
    public Simulator(
        Design design, int seed = 0, int threads = 0, double? period = null, CancellationToken cancellation = default)
    {
        (Design, Seed, Errors, Space) = (design, seed, new(design.Error), new(design));
        Parallel = new()
        {
            MaxDegreeOfParallelism = threads > 0 ? threads : Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        if (period is not (null or > 0 and < double.PositiveInfinity))
        {
            throw new DesignException("the period must be a positive number");
        }

        if (design.Horizon.ToDouble() / period > StepControl.MostSteps)
        {
            throw new StiffnessException(
                $"the horizon holds more than {StepControl.MostSteps} periods, which is too many to simulate. Leave "
                + "out the period: so fast an observer is close to the continuous one");
        }

        var equations = Equations.Whole(design);
        flow = new(period is null ? equations.Needed() : equations, period, withAdjoint: true);
        wholeFlow = new(() => new(equations));
        survey = new(design, cancellation);
        varied = Scenarios(512);
        probes = [.. ErrorSample.Even(Errors, 256, seed).Points.Select((error, i) =>
            new Trial(error, varied[i % varied.Length]))];
    }

    public Design Design { get; }

    public int Seed { get; }

    /// <summary>E.</summary>
    public Shape Errors { get; }

    public ScenarioSpace Space { get; }

    /// <summary>The first few hundred of <see cref="Scenarios"/>.</summary>
    public IReadOnlyList<Scenario> Varied => varied;

    public Linearisation Linearisation => field ??= new(Design);

    public ParallelOptions Parallel { get; }

    /// <summary>Whether the plant's start or signals make any difference to the error.</summary>
    public bool HasScenarios => flow.HasScenarios;

    /// <summary>
    /// Up to so many scenarios that keep to the envelope: the middle of X, its corners, boundary and interior, under
    /// extreme and switching signals. Any leading part is varied too.
    /// </summary>
    public Scenario[] Scenarios(int count) =>
        [.. survey.Admissible(Space.Varied(Design.Envelope is null ? count : Math.Max(8 * count, 4096), Seed))
            .Take(count)];

    /// <summary>The share of a gain, to about 0.003, or to 5% of itself where it is small.</summary>
    /// <param name="gain">Any gain, in L or not.</param>
    /// <param name="suspects">Scenarios to try first, such as the worst ones of a gain nearby.</param>
    /// <exception cref="StiffnessException">The observer is too stiff to simulate.</exception>
    public Evaluation Evaluate(Gain gain, IEnumerable<Scenario>? suspects = null)
    {
        double[] entries = [.. gain.Entries];
        var resolution = Resolution(entries, probes, 32);

        // Slow trajectories get the least sample that is still right to 0.01.
        var count = (Errors.Dimension <= 2 ? 8192 : 16384) / (Math.Max(resolution, flow.StepsAt(1)) > 1024 ? 4 : 1);
        var sample = ErrorSample.Even(Errors, count, Seed);
        var verdicts = Search(entries, ref resolution, sample.Points, [.. suspects ?? []], out var worst);
        for (var level = 1; level <= 12 && Focus(sample, verdicts, count, count / 8, level) is { } finer; level++)
        {
            sample = finer;
            verdicts = Search(entries, ref resolution, sample.Points, worst, out worst);
        }

        return new(gain, sample, verdicts, worst, resolution, Refute(entries, resolution, sample, verdicts),
            GainCheck.Of(Design, gain));
    }

    /// <summary>The worst that the full search finds for each of the given errors.</summary>
    /// <exception cref="StiffnessException">The observer is too stiff to simulate.</exception>
    public Verdict[] Judge(Gain gain, IEnumerable<double[]> errors, IEnumerable<Scenario>? suspects = null)
    {
        var resolution = Resolution([.. gain.Entries], probes, 128);
        return Search([.. gain.Entries], ref resolution, [.. errors], [.. suspects ?? []], out _);
    }

    /// <summary>
    /// A share in about a millisecond, for maps of the gain space: on few errors, and against the given scenarios and a
    /// few more, so it may flatter. NaN where the observer is too stiff.
    /// </summary>
    public double RoughShare(IReadOnlyList<double> gain, IEnumerable<Scenario>? suspects = null)
    {
        if (RoughResolution([.. gain], StepControl.MostSteps / 4) is not { } resolution)
        {
            return double.NaN;
        }

        var search = Begin([.. gain], resolution, Array.ConvertAll(probes, probe => probe.Error), alone: true);
        search.Sweep([.. (suspects ?? []).Take(24), .. varied.Take(24)]);
        return search.Verdicts.Average(verdict => verdict.IsGood ? 1.0 : 0);
    }

    /// <summary>The continuous observer's trajectories at ascending times, which may pass the horizon.</summary>
    /// <exception cref="StiffnessException">The observer is too stiff to simulate.</exception>
    public Trajectory[] Trace(Gain gain, IEnumerable<Trial> trials, IReadOnlyList<double> times)
    {
        double[] entries = [.. gain.Entries];
        var (few, token) = (probes[..Sheet.Lanes], Parallel.CancellationToken);
        var resolution = StepControl.Choose(
            wholeFlow.Value, entries, few, FineTolerance, Batch.MostSegments, StepControl.MostSteps, token)
            ?? throw StepControl.TooStiff($"the observer with the gain {gain}");
        return [.. InParallel.Map([.. trials.Chunk(Sheet.Lanes)], Parallel, chunk =>
            Tracer.Trace(wholeFlow.Value, entries, resolution, chunk, times)).SelectMany(traced => traced)];
    }

    /// <summary>Enough steps to compare gains by; null if that is more than <paramref name="most"/>.</summary>
    public int? RoughResolution(double[] gain, int most) =>
        StepControl.Choose(flow, gain, probes[..Sheet.Lanes], RoughTolerance, 16, most, Parallel.CancellationToken);

    /// <summary>A search that has tried nothing yet. It keeps to the calling thread if it is to run alone.</summary>
    public WorstCase Begin(double[] gain, int resolution, double[][] errors, bool alone, bool onward = false)
    {
        var parallel = alone
            ? new() { MaxDegreeOfParallelism = 1, CancellationToken = Parallel.CancellationToken }
            : Parallel;
        return new(flow, gain, resolution, errors, parallel) { Onward = onward };
    }

    /// <summary>
    /// Searches in full: the suspects, then the varied scenarios, then a climb for each marginal error.
    /// </summary>
    public WorstCase Search(double[] gain, int resolution, double[][] errors, Scenario[] suspects, int breadth)
    {
        // A pilot on a few errors tries every scenario, and learns which to try first on the others.
        var pilot = Begin(gain, resolution, errors[..Math.Min(errors.Length, 4 * breadth)], alone: false);
        pilot.Sweep([.. suspects.Take(breadth), .. varied.Take(8 * breadth)], enough: 1.5);
        pilot.Climb(Space);

        var (search, decisive) = (Begin(gain, resolution, errors, alone: false), pilot.Decisive());
        search.Sweep([.. decisive.Take(4)], enough: double.MaxValue);
        var rest = decisive.Take(breadth).Skip(4).Union(suspects.Take(breadth / 2)).Union(varied.Take(breadth / 2));
        search.Sweep(HasScenarios ? [.. rest] : []);
        search.Climb(Space);
        return search;
    }

    /// <summary>
    /// A finer sample around the best errors, where fewer than <paramref name="wanted"/> are within the strain.
    /// </summary>
    public ErrorSample? Focus(
        ErrorSample sample, Verdict[] verdicts, int count, int wanted, int level, double strain = 1)
    {
        var good = verdicts.Count(verdict => verdict.Strain <= strain);
        int[] best = [.. Enumerable.Range(0, sample.Count).OrderBy(i => verdicts[i].Strain)
            .Take(Math.Max(good, Math.Max(count / 32, 8 * Errors.Dimension)))];

        // Where even the best errors all miss alike, it is noise that they fail by, and a closer look finds no good
        // one.
        var hopeless = good == 0 && !(verdicts[best[0]].Strain < 0.95 * verdicts[best[^1]].Strain);
        return good >= wanted || hopeless ? null : sample.FocusedOn(best, count, Seed + level);
    }

    /// <summary>Searches, and again with shorter steps if the trajectories that decide are not resolved.</summary>
    private Verdict[] Search(
        double[] gain, ref int resolution, double[][] errors, Scenario[] suspects, out Scenario[] worst)
    {
        while (true)
        {
            var breadth = errors.Length <= 4096 && resolution > 1024 ? 16 : 64;
            var search = Search(gain, resolution, errors, suspects, breadth);
            var deciding = Points.Spread(
                [.. errors.Zip(search.Verdicts, (error, verdict) => new Trial(error, verdict.Scenario))], 512);
            if (search.Verdicts.FirstOrDefault(v => double.IsInfinity(v.Miss)) is { IsGood: false } diverged)
            {
                survey.RequireNoBlowUp(diverged.Scenario);
            }

            (var used, resolution) = (resolution, Resolution(gain, deciding, resolution, 2 * FineTolerance));
            if (resolution == used)
            {
                worst = search.Decisive();
                return search.Verdicts;
            }
        }
    }

    private int Resolution(double[] gain, Trial[] trials, int least, double tolerance = FineTolerance) =>
        StepControl.Choose(flow, gain, trials, tolerance, least, StepControl.MostSteps, Parallel.CancellationToken)
        ?? throw StepControl.TooStiff($"the observer with the gain {new Gain(Design.Plant, gain)}");

    private Counterexample? Refute(double[] gain, int resolution, ErrorSample sample, Verdict[] verdicts)
    {
        var clear = Math.Min(1.25, verdicts.Max(verdict => verdict.Miss));
        if (clear <= 1)
        {
            return null;
        }

        var chosen = Enumerable.Range(0, sample.Count).Where(i => verdicts[i].Miss >= clear)
            .MinBy(i => verdicts[i].Initial);
        var (error, scenario) = (sample.Points[chosen], verdicts[chosen].Scenario);
        var outcome = flow.WithBatch(batch =>
        {
            batch.Run(gain, resolution, [new(error, scenario)]);
            return batch[0];
        });
        var peakTime = Math.Min(flow.Horizon, outcome.PeakStep * (flow.Period ?? flow.Horizon / resolution));
        var (failure, time, miss) = double.IsInfinity(outcome.Miss) ? (Failure.Diverges, peakTime, outcome.Miss)
            : outcome.Final >= clear ? (Failure.MissesTarget, flow.Horizon, outcome.Final)
            : (Failure.LeavesBound, peakTime, outcome.Peak);
        return new(error, scenario.Start, scenario.Signals, failure, time, miss);
    }
}
