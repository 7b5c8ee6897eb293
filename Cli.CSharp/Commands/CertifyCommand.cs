using Obsynth.Synthesis;

namespace Obsynth.Cli;

internal static class CertifyCommand
{
    public static Verb Verb { get; } = new(
        "certify",
        "Prove a set of initial errors for a given gain",
        Run,
        [Flags.File],
        [Flags.Gain, Flags.Out, Flags.Solver, .. Flags.Work]);

    private static ExitCode Run(Call call)
    {
        var (design, gain, settings) = (call.Design, call.Gain, call.Settings);
        return Job.Run(
            call,
            (progress, token) => Synthesizer.Certify(design, gain, settings, progress, token),
            result => result switch
            {
                { Certificate: not null } => ExitCode.Done,
                { WasCutShort: true } => ExitCode.NoResult,
                _ => ExitCode.No,
            });
    }
}
