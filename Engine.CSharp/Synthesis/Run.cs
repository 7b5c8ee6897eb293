using System.Diagnostics;
using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Synthesis;

/// <summary>A job under way. It always holds the best result so far, which is what a job that is cut short returns.</summary>
internal sealed class Run
{
    /// <summary>How long the simulator may go on after a stop, to judge the best gain so far.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.5);

    private readonly IProgress<JobProgress>? progress;
    private readonly CancellationToken overtime;
    private readonly long started = Stopwatch.GetTimestamp();
    private string stage = "starting";
    private string? firstCut;

    private Run(Result result, IProgress<JobProgress>? progress, CancellationToken token, CancellationToken overtime) =>
        (Result, this.progress, Token, this.overtime) = (result, progress, token, overtime);

    public Result Result { get; set; }

    public Design Design => Result.Design;

    public Settings Settings => Result.Settings;

    /// <summary>Cancelled by the caller, or by the time limit.</summary>
    public CancellationToken Token { get; }

    public int Threads => Settings.Threads ?? Environment.ProcessorCount;

    public Simulator Simulator => field ??= new(Design, Settings.Seed, Threads, period: null, overtime);

    public static Result Of(
        JobKind kind, Design design, Settings? settings, IProgress<JobProgress>? progress, Action<Run> work, CancellationToken cancellation)
    {
        settings ??= new();
        ArgumentNullException.ThrowIfNull(design);
        ArgumentOutOfRangeException.ThrowIfLessThan(settings.Threads ?? 1, 1, nameof(settings.Threads));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(settings.TimeLimit ?? Timeout.InfiniteTimeSpan);
        using var overtime = new CancellationTokenSource();
        using var registration = stop.Token.Register(() => overtime.CancelAfter(Grace));

        var run = new Run(new(kind, design, settings), progress, stop.Token, overtime.Token);
        try
        {
            work(run);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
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

    /// <summary>Starts a stage, unless the job has been stopped. The stage reports its fraction to what this returns.</summary>
    public IProgress<double> Begin(string name)
    {
        stage = name;
        Token.ThrowIfCancellationRequested();
        var relay = new Relay<double>(fraction => progress?.Report(new(name, Math.Clamp(fraction, 0, 1))));
        relay.Report(0);
        return relay;
    }

    /// <summary>Whether to wind up the stage, since the job is stopped or has used this part of its time.</summary>
    public bool MustHurry(double part = 1)
    {
        var must = Token.IsCancellationRequested || Stopwatch.GetElapsedTime(started) > part * Settings.TimeLimit;
        firstCut ??= must ? stage : null;
        return must;
    }

    public void Warn(params IReadOnlyList<Warning> warnings) =>
        Result = Result with { Notes = [.. Result.Notes.Union(warnings)] };
}

/// <summary>Passes reports on at once, where <see cref="Progress{T}"/> would queue them and lose their order.</summary>
internal sealed class Relay<T>(Action<T> report) : IProgress<T>
{
    public void Report(T value) => report(value);
}
