using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace Obsynth.Solvers.External;

/// <summary>
/// A run of another program, with no shell, in a temporary folder that only this user can read. Disposal ends the
/// program and removes the folder, and so does the end of this process.
/// </summary>
internal sealed class PrivateRun : IDisposable
{
    // On Linux this has the kernel end the program with us, even if we are killed outright.
    private static readonly Lazy<string[]> Tether = new(FindTether);

    private readonly string folder = Directory.CreateTempSubdirectory("obsynth-").FullName;
    private readonly PosixSignalRegistration termination;
    private readonly Lock gate = new();
    private Process? process;

    public PrivateRun()
    {
        AppDomain.CurrentDomain.ProcessExit += OnExit;
        termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Clean());
    }

    /// <summary>The path of a file in the folder.</summary>
    public string this[string name] => Path.Combine(folder, name);

    /// <summary>The program's full path; null if it is not on PATH.</summary>
    public static string? Find(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .Select(
            place => Path.GetFullPath(Path.Combine(place, OperatingSystem.IsWindows() ? program + ".exe" : program)))
        .FirstOrDefault(File.Exists);

    /// <summary>Runs the program to its end, passes on each line that it prints, and gives its exit code.</summary>
    /// <exception cref="SolverUnavailableException">It cannot be started.</exception>
    public int Run(string program, string[] arguments, int threads, Action<string> printed, CancellationToken token)
    {
        string[] command = [.. Tether.Value, program, .. arguments];
        var start = Quiet(command);
        start.WorkingDirectory = folder;
        start.Environment["OMP_NUM_THREADS"] = threads.ToString(CultureInfo.InvariantCulture);
        start.Environment["OPENBLAS_NUM_THREADS"] = start.Environment["OMP_NUM_THREADS"];
        token.ThrowIfCancellationRequested();
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw new SolverUnavailableException($"{program} cannot be started: {failure.Message}", failure);
        }

        using var stop = token.Register(Kill);
        process.StandardInput.Close();
        var errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        while (process.StandardOutput.ReadLine() is { } line)
        {
            printed(line);
        }

        process.WaitForExit();

        // Ctrl-C reaches the program as soon as it reaches us, and the token a moment later.
        token.WaitHandle.WaitOne(process.ExitCode > 128 ? 200 : 0);
        token.ThrowIfCancellationRequested();
        return process.ExitCode is 126 or 127
            ? throw new SolverUnavailableException($"{program} cannot be started: {errors.Result.Trim()}")
            : process.ExitCode;
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= OnExit;
        termination.Dispose();
        Clean();
        lock (gate)
        {
            process?.Dispose();
            process = null;
        }
    }

    private static ProcessStartInfo Quiet(string[] command) => new(command[0], command[1..])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        CreateNoWindow = true,
    };

    private static string[] FindTether()
    {
        if (!OperatingSystem.IsLinux() || Find("setpriv") is not { } setpriv)
        {
            return [];
        }

        using var help = Process.Start(Quiet([setpriv, "--help"]))!;
        return help.StandardOutput.ReadToEnd().Contains("--pdeathsig", StringComparison.Ordinal)
            ? [setpriv, "--pdeathsig", "KILL", "--"]
            : [];
    }

    private void OnExit(object? sender, EventArgs arguments) => Clean();

    private void Kill()
    {
        lock (gate)
        {
            process?.Kill(entireProcessTree: true);
        }
    }

    private void Clean()
    {
        lock (gate)
        {
            Kill();
            process?.WaitForExit(TimeSpan.FromSeconds(2));
            try
            {
                Directory.Delete(folder, recursive: true);
            }
            catch (IOException)
            {
                // It is gone already, or the system will clear it. Neither should cost the user a result.
            }
        }
    }
}
