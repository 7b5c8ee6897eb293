using Obsynth.Sos;
using Obsynth.Synthesis;

namespace Obsynth.Cli;

internal static class OuterCommand
{
    public static Verb Verb { get; } = new(
        "outer",
        "Run the paper's method alone",
        Run,
        [Flags.File],
        [Flags.Degree, Flags.Solver, Flags.Out, Flags.Slice, .. Flags.Work]);

    private static ExitCode Run(Call call)
    {
        var settings = call.Settings;
        if ((settings.Threads ?? Environment.ProcessorCount) > 1)
        {
            WarmUp.Start();
        }

        var design = call.Design;
        return Job.Run(
            call,
            (progress, token) => Synthesizer.Outer(design, settings, progress, token),
            result => result.Outer?.Objective is null ? ExitCode.NoResult : ExitCode.Done);
    }
}
