using System.Diagnostics;
using Obsynth.Algebra;
using Obsynth.Model;
using Obsynth.Simulation;
using Obsynth.Solvers;

namespace Obsynth.Synthesis;

/// <summary>
/// A job under way. It always holds the best result so far, which is what a job that is cut short returns.
/// </summary>
internal sealed class Run
{
    private readonly IProgress<JobProgress>? progress;
    private readonly long started = Stopwatch.GetTimestamp();
    private string stage = "starting";
    private string? firstCut;

    private Run(Result result, IProgress<JobProgress>? progress, CancellationToken token) =>
        (Result, this.progress, Token) = (result, progress, token);

    public Result Result { get; set; }

    public Design Design => Result.Design;

    public Settings Settings => Result.Settings;

    /// <summary>Cancelled by the caller, or by the time limit.</summary>
    public CancellationToken Token { get; }

    public int Threads => Settings.Threads ?? Environment.ProcessorCount;

    public Simulator Simulator => field ??= new(Design, Settings.Seed, Threads, period: null, Token);

    public SolverSettings SolverSettings => new() { Solver = Settings.Solver, Threads = Threads };

    public static Result Of(
        JobKind kind,
        Design design,
        Settings? settings,
        IProgress<JobProgress>? progress,
        Action<Run> work,
        CancellationToken cancellation)
    {
        settings ??= new();
        ArgumentNullException.ThrowIfNull(design);
        ArgumentOutOfRangeException.ThrowIfLessThan(settings.Threads ?? 1, 1, nameof(settings.Threads));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(settings.TimeLimit ?? Timeout.InfiniteTimeSpan);

        var run = new Run(new(kind, design, settings), progress, stop.Token);
        run.SolverSettings.Validate();
        try
        {
            work(run);
        }
        catch (OperationCanceledException) when (run.MustHurry(1))
        {
            run.firstCut ??= run.stage;
        }

        if (run.firstCut is { } stage)
        {
            run.Result = run.Result with { WasCutShort = true };
            var rest = $"while {stage}, so this is the best result so far, and later figures may be missing";
            run.Warn(cancellation.IsCancellationRequested
                ? new Warning("interrupted", $"the run was interrupted {rest}")
                : new Warning("time-limit", $"the time ran out {rest}. Raise the time limit for more"));
        }

        run.Warn([.. Consistency.Of(run.Result)]);
        return run.Result;
    }

    /// <summary>
    /// Starts a stage, unless the job has been stopped. The stage reports its fraction to what this returns.
    /// </summary>
    public IProgress<double> Begin(string name)
    {
        stage = name;
        if (MustHurry(1))
        {
            throw new OperationCanceledException(Token);
        }

        var relay = new Relay<double>(fraction => progress?.Report(new(name, Math.Clamp(fraction, 0, 1))));
        relay.Report(0);
        return relay;
    }

    /// <summary>Whether to wind up the stage, since the job is stopped or has used this part of its time.</summary>
    public bool MustHurry(double part) => NoteCut(Token.IsCancellationRequested || TimeLeft(part) < TimeSpan.Zero);

    /// <summary>A source that is cancelled as soon as <see cref="MustHurry"/> would hold.</summary>
    public CancellationTokenSource StopAt(double part)
    {
        var stop = CancellationTokenSource.CreateLinkedTokenSource(Token);
        if (TimeLeft(part) is { } left)
        {
            stop.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
        }

        return stop;
    }

    /// <summary>Records whether the stage ended early, and returns that.</summary>
    public bool NoteCut(bool wasCut)
    {
        firstCut ??= wasCut ? stage : null;
        return wasCut;
    }

    /// <summary>
    /// Runs a stage that a design can do without. If it fails, a warning says so and the gain is kept.
    /// </summary>
    public void Attempt(string code, string consequence, Action work)
    {
        try
        {
            work();
        }
        catch (Exception e)
            when (e is LimitException or StiffnessException or DesignException or ProgramTooLargeException)
        {
            Warn(new Warning(code, $"{consequence}: {e.Message}"));
        }
        catch (Exception e) when (e is not (OperationCanceledException or SolverUnavailableException))
        {
            Warn(new Warning(
                "internal-error", $"{consequence}, through a bug in Obsynth. Please report it: {e.Message}"));
        }
    }

    public void Warn(params IReadOnlyList<Warning> warnings) =>
        Result = Result with { Notes = [.. Result.Notes.Union(warnings)] };

    private TimeSpan? TimeLeft(double part) => part * Settings.TimeLimit - Stopwatch.GetElapsedTime(started);
}

/// <summary>Passes reports on at once, where <see cref="Progress{T}"/> would queue them and lose their order.</summary>
internal sealed class Relay<T>(Action<T> report) : IProgress<T>
{
    public void Report(T value) => report(value);
}
