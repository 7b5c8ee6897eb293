using Obsynth.Output;
using Obsynth.Synthesis;

namespace Obsynth.Cli;

/// <summary>What the commands that compute have in common: progress, Ctrl-C, the answer and the files.</summary>
internal static class Job
{
    /// <summary>How long the plots of a run that was cut short may take.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.5);

    /// <param name="call">The arguments. All that can be refused must have been read by now.</param>
    /// <param name="work">The computation.</param>
    /// <param name="verdict">The exit code of a result that was not interrupted.</param>
    public static ExitCode Run(
        Call call, Func<IProgress<JobProgress>?, CancellationToken, Result> work, Func<Result, ExitCode> verdict)
    {
        var report = new ReportSettings { Command = call.CommandLine, Slices = call.Slices };
        var terminal = call.Terminal;
        var token = terminal.CatchInterruption();
        var folder = call.Folder(Flags.Out);
        var result = terminal.ShowsProgress
            ? ProgressBars.Around(progress => work(progress, token))
            : work(null, token);

        // The answer comes first, so that a full disk does not lose it.
        call.Answer(result.Design.Name, result.Warnings, () => ResultJson.FieldsOf(result), () => Summary.Of(result));
        var code = terminal.WasInterrupted ? ExitCode.Interrupted : verdict(result);
        if (folder is not null && (result.Gain is not null || code == ExitCode.No))
        {
            Save(terminal, result, folder, report, token);
        }

        return terminal.WasInterrupted ? ExitCode.Interrupted : code;
    }

    /// <summary>The exit code of a job that searches for a gain.</summary>
    public static ExitCode OfSearch(Result result) => result switch
    {
        { SimulatedShare: > 0 } or { Gain: not null, SimulatedShare: null } => ExitCode.Done,
        { WasCutShort: true } => ExitCode.NoResult,
        _ => ExitCode.No,
    };

    private static void Save(
        Terminal terminal, Result result, OutputFolder folder, ReportSettings report, CancellationToken interruption)
    {
        if (terminal.WasInterrupted && File.Exists(folder.PathOf(Report.ResultName)))
        {
            // A run that was cut short must not replace one that may be whole.
            folder = new(folder.PathOf("interrupted"));
        }

        using var stop = result.WasCutShort
            ? new CancellationTokenSource(Grace)
            : CancellationTokenSource.CreateLinkedTokenSource(interruption);
        var files = terminal.ShowsProgress
            ? ProgressBars.While("drawing the report", () => Report.Save(result, folder, report, stop.Token))
            : Report.Save(result, folder, report, stop.Token);
        terminal.Tell($"Wrote {files[0]} and {files.Count - 1} more files.");
    }
}
