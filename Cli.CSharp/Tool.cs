using System.CommandLine;
using Obsynth.Algebra;
using Obsynth.Bounding;
using Obsynth.Dsl;
using Obsynth.Model;
using Obsynth.Simulation;
using Obsynth.Solvers;

namespace Obsynth.Cli;

/// <summary>
/// Reads the command line, runs the command, and turns each kind of failure into a message and an exit code.
/// </summary>
internal static class Tool
{
    public static IReadOnlyList<Verb> Verbs { get; } =
    [
        DesignCommand.Verb,
        CheckCommand.Verb,
        OuterCommand.Verb,
        EvaluateCommand.Verb,
        CertifyCommand.Verb,
        VerifyCommand.Verb,
        BoundCommand.Verb,
        ExportCommand.Verb,
        CodegenCommand.Verb,
        NewCommand.Verb,
        BoundTaskCommand.Verb,
    ];

    private static readonly RootCommand Root = MakeRoot();

    public static ExitCode Run(string[] arguments, Terminal terminal)
    {
        ParseResult parsed;
        lock (Root)
        {
            // Without bundling, -6.9,10 is a value; without response files, so is a name that starts with @.
            parsed = Root.Parse(
                arguments is [] or ["help", ..] ? [.. arguments.Skip(1), "--help"] : arguments,
                new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        }

        var verb = parsed.CommandResult.Command as Verb;
        if (parsed.Errors.Count > 0)
        {
            return Refuse(arguments, parsed, verb, terminal);
        }

        if (verb is null || parsed.Action is not null)
        {
            parsed.Invoke(new() { Output = terminal.Output });
            terminal.Output.Flush();
            return arguments is [] ? ExitCode.BadInput : ExitCode.Done;
        }

        foreach (var option in verb.Unused.Where(option => parsed.GetResult(option) is { Implicit: false }))
        {
            terminal.Tell($"note: {verb.Name} has no use for {option.Name}, and ignores it");
        }

        var call = new Call(parsed, terminal);
        try
        {
            return verb.Run(call);
        }
        catch (Exception failure)
        {
            var (text, code) = Explain(failure, call.Source);
            terminal.Tell(text);
            return terminal.WasInterrupted ? ExitCode.Interrupted : code;
        }
    }

    private static RootCommand MakeRoot()
    {
        var root = new RootCommand(
            "Chooses the observer gain that works for the most initial errors, proves what it achieves, "
            + "and bounds what any gain could.");
        root.Directives.Clear();
        foreach (var verb in Verbs)
        {
            root.Add(verb);
        }

        return root;
    }

    private static ExitCode Refuse(string[] arguments, ParseResult parsed, Verb? verb, Terminal terminal)
    {
        // An unknown option would otherwise be taken for the file, and the file be blamed.
        var unknown = arguments.Select(word => word.Split('=')[0]).FirstOrDefault(word =>
            word.StartsWith("--", StringComparison.Ordinal) && verb?.Options.All(o => o.Name != word) == true);
        var names = Verbs.Where(v => !v.Hidden).Select(v => v.Name);
        var (message, hint) = verb is null
            ? ($"'{arguments[0]}' is not a command", $"the commands are {string.Join(", ", names)}")
            : (unknown is null ? parsed.Errors[0].Message : $"{verb.Name} has no option {unknown}",
                $"see obsynth {verb.Name} --help");
        terminal.Tell(new UsageException("obsynth", message, hint).Text);
        return ExitCode.BadInput;
    }

    private static (string Text, ExitCode Code) Explain(Exception failure, string file)
    {
        string At(string place, string? hint = null) => new UsageException(place, failure.Message, hint).Text;
        return failure switch
        {
            UsageException usage => (usage.Text, ExitCode.BadInput),
            ObsFileException => (failure.Message, ExitCode.BadInput),
            DesignException design => (At(file, design.Hint), ExitCode.BadInput),
            LimitException => (At(file), ExitCode.BadInput),
            StiffnessException or ProgramTooLargeException => (At(file), ExitCode.NoResult),
            SolverUnavailableException or ClusterException => (At("obsynth"), ExitCode.NoResult),
            OperationCanceledException => ("obsynth: stopped before there was any result", ExitCode.NoResult),
            OutOfMemoryException => ("obsynth: error: the machine's memory ran out", ExitCode.NoResult),
            IOException or UnauthorizedAccessException => (At("obsynth"), ExitCode.NoResult),
            AggregateException { InnerExceptions: [var first, ..] } => Explain(first, file),
            _ => (Bug(failure), ExitCode.NoResult),
        };
    }

    private static string Bug(Exception failure) => Environment.GetEnvironmentVariable("OBSYNTH_TRACE") is null
        ? $"obsynth: internal error: {failure.Message}\n"
            + "  hint: this is a bug in Obsynth. Please report it, with what OBSYNTH_TRACE=1 adds to this message"
        : $"obsynth: internal error: {failure}";
}
