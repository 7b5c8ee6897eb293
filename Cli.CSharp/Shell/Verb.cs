using System.CommandLine;

namespace Obsynth.Cli;

/// <summary>A command, with what it takes and what it does.</summary>
internal sealed class Verb : Command
{
    public Verb(string name, string description, Func<Call, ExitCode> run, Argument[] arguments, Option[] options)
        : base(name, description)
    {
        Run = run;
        Array.ForEach(arguments, Add);
        Unused = [.. Flags.Harmless.Except(options).Select<Option, Option>(option => option is Option<bool>
            ? new Option<bool>(option.Name) { Arity = option.Arity, Hidden = true }
            : new Option<string>(option.Name) { Hidden = true })];
        Array.ForEach([.. options, Flags.Json, .. Unused], Add);
    }

    public Func<Call, ExitCode> Run { get; }

    /// <summary>Stand-ins for the common options that this command accepts and ignores.</summary>
    public Option[] Unused { get; }
}
