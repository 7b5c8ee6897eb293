using System.Runtime.InteropServices;
using System.Text;

namespace Obsynth.Cli;

/// <summary>The standard streams and Ctrl-C. Tests supply their own.</summary>
internal sealed class Terminal(Func<Stream> openInput, TextWriter output, TextWriter error) : IDisposable
{
    private readonly CancellationTokenSource interruption = new();
    private readonly List<PosixSignalRegistration> registrations = [];
    private bool ownsProcess;
    private long? firstSignal;

    public TextWriter Output => output;

    public bool ShowsProgress => ownsProcess && !Console.IsErrorRedirected
        && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public bool WasInterrupted => interruption.IsCancellationRequested;

    public static Terminal OfProcess()
    {
        // Scripts read UTF-8 whatever the locale. Only a Windows console needs text in its own code page.
        static TextWriter Open(Stream stream, bool isRedirected) => new StreamWriter(
            stream, OperatingSystem.IsWindows() && !isRedirected ? Console.OutputEncoding : new UTF8Encoding(false));

        return new(
            Console.OpenStandardInput,
            Open(Console.OpenStandardOutput(), Console.IsOutputRedirected),
            Open(Console.OpenStandardError(), Console.IsErrorRedirected))
        {
            ownsProcess = true,
        };
    }

    public Stream OpenInput() => openInput();

    /// <summary>Writes a line of the answer.</summary>
    public void Print(string text) => WriteLine(output, text);

    /// <summary>Writes a message that is no part of the answer.</summary>
    public void Tell(string text) => WriteLine(error, text);

    /// <summary>Writes a long message, broken between words where a person is watching.</summary>
    public void TellWrapped(string text)
    {
        var width = ShowsProgress && Console.WindowWidth is > 40 and var columns ? columns - 1 : int.MaxValue;
        while (text.Length > width && text.LastIndexOf(' ', width) is > 2 and var gap)
        {
            Tell(text[..gap]);
            text = " " + text[gap..];
        }

        Tell(text);
    }

    /// <summary>
    /// From now on, the first Ctrl-C cancels the token instead of ending the process. A second still ends it.
    /// </summary>
    public CancellationToken CatchInterruption()
    {
        if (ownsProcess && registrations.Count == 0)
        {
            registrations.Add(PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal));
            registrations.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal));
        }

        return interruption.Token;
    }

    public void Interrupt() => interruption.Cancel();

    public void Dispose()
    {
        registrations.ForEach(registration => registration.Dispose());
        interruption.Dispose();
    }

    /// <summary>File names and lines of files may hold escape sequences, which must not reach the terminal.</summary>
    private static void WriteLine(TextWriter writer, string text)
    {
        foreach (var c in text)
        {
            writer.Write(char.IsControl(c) && c is not ('\n' or '\t') ? '?' : c);
        }

        writer.WriteLine();
        writer.Flush();
    }

    private void OnSignal(PosixSignalContext context)
    {
        // `timeout` and `dotnet run` deliver one signal twice, which is no second Ctrl-C.
        firstSignal ??= Environment.TickCount64;
        context.Cancel = Environment.TickCount64 - firstSignal < 250;
        Interrupt();
    }
}
