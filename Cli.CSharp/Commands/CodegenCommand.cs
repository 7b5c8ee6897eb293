using System.CommandLine;
using Obsynth.Output;
using Obsynth.Simulation;

namespace Obsynth.Cli;

internal static class CodegenCommand
{
    private static readonly Option<string> Language =
        Flags.Value("--language", "c|csharp|python", "The language to write", required: true);

    private static readonly Option<string> Out =
        Flags.Value("--out", "DIR", "The folder for the files", required: true);

    public static Verb Verb { get; } = new(
        "codegen", "Write the observer as source code", Run, [Flags.File], [Flags.Gain, Language, Out, Flags.Set]);

    private static ExitCode Run(Call call)
    {
        var (design, gain) = (call.Design, call.Gain);
        var files = ObserverCode.Generate(design, gain, call.Choice<CodeLanguage>(Language)!.Value);
        var paths = call.Folder(Out)!.Write(files);
        call.Answer(
            design.Name,
            [.. design.Warnings, .. GainCheck.Of(design, gain)],
            () => new() { ["gain"] = gain.Rows, ["files"] = paths },
            () => paths.Select(path => $"Wrote {path}"));
        return ExitCode.Done;
    }
}
