using System.Diagnostics;

namespace Obsynth.Tests;

/// <summary>How a program ended, and what it printed.</summary>
internal sealed record Ending(int Code, string Output, string Error)
{
    /// <summary>The output, after asserting the exit code.</summary>
    public string Expect(int code = 0)
    {
        Assert.True(Code == code, $"Expected the exit code {code}, but got {Code}.\n{Output}\n{Error}");
        return Output;
    }
}

/// <summary>Runs other programs, with no shell in between.</summary>
internal static class Outside
{
    /// <summary>The built tool, for <c>dotnet</c> to run.</summary>
    public static string Tool { get; } = Path.Combine(AppContext.BaseDirectory, "obsynth.dll");

    public static Ending Run(string folder, string program, params IEnumerable<string> arguments) =>
        Run(new ProcessStartInfo(program, arguments) { WorkingDirectory = folder });

    public static Ending Run(ProcessStartInfo start, string input = "", Action<Process>? meanwhile = null)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        try
        {
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            process.StandardInput.Write(input);
            process.StandardInput.Close();
            meanwhile?.Invoke(process);
            Assert.True(process.WaitForExit(TimeSpan.FromMinutes(10)), $"{start.FileName} hangs.");
            return new(process.ExitCode, output.Result, error.Result);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
