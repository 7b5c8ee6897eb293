using System.CommandLine;
using Obsynth.Synthesis;

namespace Obsynth.Cli;

internal static class DesignCommand
{
    private static readonly Option<bool> NoProof = Flags.Switch("--no-proof", "Leave out the proof");

    public static Verb Verb { get; } = new(
        "design",
        "Choose the gain, prove what it achieves, and bound what any gain could",
        Run,
        [Flags.File],
        [Flags.Out, Flags.Slice, NoProof, Flags.Degree, Flags.Solver, .. Flags.Work]);

    private static ExitCode Run(Call call)
    {
        var (design, settings) = (call.Design, call.Settings with { Prove = !call[NoProof] });
        return Job.Run(call, (progress, token) => Synthesizer.Design(design, settings, progress, token), Job.OfSearch);
    }
}
