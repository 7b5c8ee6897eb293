namespace Obsynth.Cli;

internal enum ExitCode
{
    Done = 0,

    /// <summary>No gain works, nothing was proved, or the certificate is invalid.</summary>
    No = 1,
    BadInput = 2,

    /// <summary>A solver failed or is missing, or a limit was hit before there was any result.</summary>
    NoResult = 3,
    Interrupted = 130,
}
