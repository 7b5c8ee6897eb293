using System.CommandLine;
using Obsynth.Outer;
using Obsynth.Output;
using Obsynth.Solvers;
using Obsynth.Sos;

namespace Obsynth.Cli;

internal static class ExportCommand
{
    private static readonly Option<string> Format = Flags.Value("--format", "sdpa|cbf", "The file's format", required: true);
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
        var (design, settings, path, format) = (call.Design, call.Settings, call[Out]!, call.Choice<SdpFormat>(Format)!.Value);
        using var stop = call.Stop();
        using var file = Call.Writable(path, path => new PendingFile(path));
        var export = OuterMethod.Export(design, call[Plain], OuterSettings.Thorough with { Seed = settings.Seed }, stop.Token);
        file.Write(writer => export.Sdp.Write(writer, format));
        stop.Token.ThrowIfCancellationRequested();
        file.Commit();
        call.Answer(
            design.Name,
            design.Warnings.Union(export.Warnings),
            () => new() { ["degree"] = export.Degree, ["equations"] = export.Sdp.Equations, ["blocks"] = export.Sdp.Blocks },
            () => [$"Wrote {path}: degree {export.Degree}, {export.Sdp.Equations} equations, "
                + $"{export.Sdp.Blocks.Count} blocks of order up to {export.Sdp.Blocks.Max()}."]);
        return ExitCode.Done;
    }
}
