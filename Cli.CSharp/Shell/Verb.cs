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
        Array.ForEach([.. options, Flags.Json], Add);
    }

    public Func<Call, ExitCode> Run { get; }
}
