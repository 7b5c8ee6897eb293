using System.CommandLine;
using Obsynth.Output;
using Obsynth.Output.Code;

namespace Obsynth.Cli;

internal static class NewCommand
{
    private static readonly Argument<string> Name = new("NAME") { Description = "The design's name; writes NAME.obs" };

    public static Verb Verb { get; } = new("new", "Write a commented starter design", Run, [Name], []);

    private static ExitCode Run(Call call)
    {
        var path = call[Name].EndsWith(".obs", StringComparison.OrdinalIgnoreCase) ? call[Name] : call[Name] + ".obs";
        if (Path.GetFileNameWithoutExtension(path) is not [not '-', ..])
        {
            throw new UsageException("obsynth", $"'{call[Name]}' is not a name", "try obsynth new my_plant");
        }

        if (Path.Exists(path))
        {
            throw new UsageException(path, "this file exists already", "choose another name, or remove it first");
        }

        var system = Identifiers.Spell(Path.GetFileNameWithoutExtension(path));
        using var starter = new StreamReader(typeof(NewCommand).Assembly.GetManifestResourceStream("Starter.obs")!);
        using var file = Call.Writable(path, path => new PendingFile(path));
        file.Write(writer => writer.Write(starter.ReadToEnd().Replace("NAME", system, StringComparison.Ordinal)));
        file.Commit();
        call.Answer(
            system,
            [],
            () => new() { ["files"] = new[] { path } },
            () => [$"Wrote {path}. Put your plant in it, then run: obsynth design {Call.Quote(path)}"]);
        return ExitCode.Done;
    }
}
