using Obsynth.Synthesis;

namespace Obsynth.Cli;

internal static class DesignCommand
{
    public static Verb Verb { get; } = new(
        "design",
        "Choose the gain, prove what it achieves, and bound what any gain could",
        Run,
        [Flags.File],
        [Flags.Out, Flags.Slice, Flags.NoProof, Flags.Degree, Flags.Solver, .. Flags.Work]);

    private static ExitCode Run(Call call)
    {
        var (design, settings) = (call.Design, call.Settings with { Prove = !call[Flags.NoProof] });
        return Job.Run(call, (progress, token) => Synthesizer.Design(design, settings, progress, token), Job.OfSearch);
    }
}
