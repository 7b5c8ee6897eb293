using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Obsynth.Benchmarks;

/// <summary>A whole process, from its start to its end.</summary>
/// <param name="Seconds">The time on the clock.</param>
/// <param name="Bytes">Its peak resident memory.</param>
/// <param name="Output">What it printed.</param>
/// <param name="Stopped">Whether it was ended at a time limit.</param>
internal sealed record Timed(double Seconds, long Bytes, string Output, bool Stopped)
{
    public string Time => (Stopped ? "over " : "") + Table.Seconds(Seconds);

    public string Memory => $"{Bytes / 1e6:0} MB";

    /// <summary>The tool's result; empty where it gave none.</summary>
    public JsonNode Json => Output.Length == 0 ? new JsonObject() : JsonNode.Parse(Output)!;

    /// <summary>Runs obsynth with <c>--json</c>.</summary>
    public static Timed Tool(params object[] arguments) =>
        Of("dotnet", [Path.Combine(AppContext.BaseDirectory, "obsynth.dll"), .. arguments, "--json"]);

    public static Timed Best(int tries, Func<Timed> run) =>
        Enumerable.Range(0, tries).Select(_ => run()).MinBy(r => r.Seconds)!;

    public static Timed Of(
        string program, object[] arguments, string folder = "", double limit = double.PositiveInfinity)
    {
        var start = new ProcessStartInfo(program, arguments.Select(argument => $"{argument}"))
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        start.Environment["OPENBLAS_CORETYPE"] = Machine.BlasKernel;
        start.Environment["OMP_NUM_THREADS"] = start.Environment["OPENBLAS_NUM_THREADS"] =
            $"{Environment.ProcessorCount}";
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        var (clock, peak, stopped) = (Stopwatch.StartNew(), 0L, false);
        using var process = Process.Start(start)!;
        var (output, _) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        while (!process.WaitForExit(50))
        {
            peak = Math.Max(peak, PeakOf(process));
            if (stopped = clock.Elapsed.TotalSeconds > limit)
            {
                process.Kill();
            }
        }

        return new(clock.Elapsed.TotalSeconds, peak, output.Result, stopped);
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
