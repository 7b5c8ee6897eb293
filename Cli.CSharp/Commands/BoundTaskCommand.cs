using System.CommandLine;
using System.Globalization;
using Obsynth.Bounding;

namespace Obsynth.Cli;

/// <summary>What <c>bound</c> has each Slurm task run. It is no part of the interface.</summary>
internal static class BoundTaskCommand
{
    private static readonly Argument<string> Batch = new("BATCH");
    private static readonly Argument<string> Index = new("INDEX");

    public static Verb Verb { get; } =
        new("bound-task", "Run one Slurm task of bound", Run, [Flags.File, Batch, Index], []) { Hidden = true };

    private static ExitCode Run(Call call)
    {
        var index = int.TryParse(call[Index], CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new UsageException("obsynth", $"'{call[Index]}' is not the index of a task");
        CellWorker.Run(call.Design, call[Batch], index, call.Terminal.CatchInterruption());
        return ExitCode.Done;
    }
}
