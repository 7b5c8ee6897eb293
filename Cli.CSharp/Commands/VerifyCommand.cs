using System.CommandLine;
using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Model;

namespace Obsynth.Cli;

internal static class VerifyCommand
{
    private static readonly Argument<string> CertificateFile = new("CERTIFICATE")
    {
        Description = "The certificate.json that design or certify wrote, or - for standard input",
    };

    public static Verb Verb { get; } = new(
        "verify",
        "Check a certificate against a design, in exact arithmetic",
        Run,
        [Flags.File, CertificateFile],
        Flags.Work);

    private static ExitCode Run(Call call)
    {
        if (call[Flags.File] == "-" && call[CertificateFile] == "-")
        {
            throw new UsageException("obsynth", "only one of the two files can come from standard input");
        }

        var (design, verdict) = (call.Design, Check(call));
        call.Answer(
            design.Name,
            [.. design.Warnings, .. Warnings(design, verdict)],
            () => new() { ["valid"] = verdict.Valid, ["gain"] = verdict.Gain?.Rows, ["provedSet"] = verdict.ProvedSet },
            () => verdict.Valid
                ? [
                    $"{design.Name}: the certificate is valid for the gain {verdict.Gain}",
                    .. Summary.Section("Proved for every initial error with", verdict.ProvedSet!),
                ]
                : [
                    $"{design.Name}: the certificate is NOT valid for this design, so it proves nothing",
                    "If it was made with --set, give the same values here.",
                ]);
        return verdict.Valid ? ExitCode.Done : ExitCode.No;
    }

    private static Verdict Check(Call call)
    {
        var (design, path) = (call.Design, call[CertificateFile]);
        try
        {
            using var stop = call.Stop();
            var (threads, token) = (call.Settings.Threads, stop.Token);
            var check = Task.Run(() =>
            {
                var text = InputFile.Read(path, CertificateJson.MaxBytes, call.Terminal);
                return Checker.Check(design, CertificateJson.Read(text), threads, token);
            });

            // Somebody else's certificate may ask for long algebra, and a stop must not wait for that.
            return check.WaitAsync(token).GetAwaiter().GetResult();
        }
        catch (Exception failure) when (failure is DesignException or LimitException)
        {
            throw new UsageException(InputFile.NameOf(path), failure.Message, (failure as DesignException)?.Hint);
        }
    }

    private static IEnumerable<Warning> Warnings(Design design, Verdict verdict) => verdict switch
    {
        { Valid: false } => [new("invalid-certificate", verdict.Reason!)],
        _ => [.. Simulation.GainCheck.Of(design, verdict.Gain!), .. Proof.ProofAdvice.Assumptions(design)],
    };
}
