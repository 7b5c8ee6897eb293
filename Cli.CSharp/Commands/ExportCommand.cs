using System.CommandLine;
using Obsynth.Outer;
using Obsynth.Output;
using Obsynth.Solvers;

namespace Obsynth.Cli;

internal static class ExportCommand
{
    private static readonly Option<string> Format =
        Flags.Value("--format", "sdpa|cbf", "The file's format", required: true);
    private static readonly Option<string> Out = Flags.Value("--out", "PATH", "The file to write", required: true);
    private static readonly Option<bool> Plain = Flags.Switch("--plain", "Leave out the reduction by symmetry");

    public static Verb Verb { get; } = new(
        "export",
        "Write the paper's semidefinite programme for another solver",
        Run,
        [Flags.File],
        [Format, Out, Plain, Flags.Degree, .. Flags.Work]);

    private static ExitCode Run(Call call)
    {
        var (design, path, format) = (call.Design, call[Out]!, call.Choice<SdpFormat>(Format)!.Value);
        var settings = OuterSettings.Thorough with { Seed = call.Settings.Seed };
        settings = settings with { Solver = new() { Threads = call.Settings.Threads ?? Environment.ProcessorCount } };
        using var stop = call.Stop();
        using var file = Call.Writable(path, path => new PendingFile(path));
        var export = OuterMethod.Export(design, call[Plain], settings, stop.Token);
        var sdp = export.Sdp;
        file.Write(writer => sdp.Write(writer, format));
        stop.Token.ThrowIfCancellationRequested();
        file.Commit();

        // SDPA has no free variables, so its file ends with a diagonal block for them, which has a negative order.
        var hasDiagonal = format == SdpFormat.Sdpa && sdp.FreeVariables > 0;
        var blocks = hasDiagonal ? [.. sdp.Blocks, -2 * sdp.FreeVariables] : sdp.Blocks;
        call.Answer(
            design.Name,
            design.Warnings.Union(export.Warnings),
            () => new() { ["degree"] = export.Degree, ["equations"] = sdp.Equations, ["blocks"] = blocks },
            () => [$"Wrote {path}: degree {export.Degree}, {sdp.Equations} equations, "
                + $"{blocks.Count} blocks of order up to {sdp.Blocks.Max()}."]);
        return ExitCode.Done;
    }
}
