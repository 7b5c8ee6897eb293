using System.CommandLine;
using Obsynth.Synthesis;

namespace Obsynth.Cli;

internal static class EvaluateCommand
{
    private static readonly Option<string> Period =
        Flags.Value("--period", "DT", "Simulate the generated observer, stepped once in each DT");

    public static Verb Verb { get; } = new(
        "evaluate", "Simulate a given gain", Run, [Flags.File], [Flags.Gain, Period, Flags.Out, .. Flags.Work]);

    private static ExitCode Run(Call call)
    {
        var (design, gain, period, settings) = (call.Design, call.Gain, call.Number(Period, above: 0), call.Settings);
        return Job.Run(
            call,
            (progress, token) => Synthesizer.Evaluate(design, gain, period, settings, progress, token),
            result => result.SimulatedShare is null ? ExitCode.NoResult : ExitCode.Done);
    }
}
