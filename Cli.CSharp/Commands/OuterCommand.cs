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
        var (design, settings) = (call.Design, call.Settings);
        return Job.Run(
            call,
            (progress, token) => Synthesizer.Outer(design, settings, progress, token),
            result => result.Outer?.Objective is null ? ExitCode.NoResult : ExitCode.Done);
    }
}
