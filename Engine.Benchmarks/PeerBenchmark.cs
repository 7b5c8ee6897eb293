using System.Text.RegularExpressions;
using Obsynth.Solvers.External;

namespace Obsynth.Benchmarks;

/// <summary><c>outer</c> on the paper's nonlinear example, against other solvers on its exports.</summary>
internal static partial class PeerBenchmark
{
    public static void Run(int degree)
    {
        using var folder = new Folder();
        var (design, tries) = (Machine.Example("paper-nonlinear"), degree <= 4 ? 3 : 1);
        var ours = Timed.Best(tries + 1, () => Timed.Tool("outer", design, "--degree", degree));
        var outer = ours.Json["outer"]!;
        Table.Head("Solver", "Programme", "Iterations", "Objective", "Time", "Memory", "Time over ours");
        Table.Row("`obsynth outer`", "the design", outer["iterations"], $"{(double)outer["objective"]!:F6}", ours.Time,
            ours.Memory, 1);
        foreach (var plain in (bool[])[false, true])
        {
            object[] form = plain ? ["--plain"] : [];
            Timed.Tool(["export", design, "--degree", degree, "--format", "sdpa", "--out", folder["p.dat-s"], .. form]);

            // Only the faster peer counts, so the second is stopped once it has taken as long as the first.
            var limit = double.PositiveInfinity;
            foreach (var peer in (string[])["csdp", "sdpa"])
            {
                if (PrivateRun.Find(peer) is null)
                {
                    Table.Row(peer, "not on PATH", "", "", "", "", "");
                    continue;
                }

                object[] arguments = peer == "csdp"
                    ? ["p.dat-s"]
                    : ["-ds", "p.dat-s", "-o", "p.out", "-numThreads", Environment.ProcessorCount];
                var run = Timed.Best(tries, () => Timed.Of(peer, arguments, folder.Root, limit));
                limit = degree <= 4 ? 4 * run.Seconds : run.Seconds;
                Table.Row(
                    peer.ToUpperInvariant(),
                    plain ? "plain export" : "reduced export",
                    run.Stopped ? "" : Iteration().Matches(run.Output).LastOrDefault()?.Groups[1],
                    double.TryParse(Objective().Match(run.Output).Groups[1].Value, out var value) ? $"{-value:F6}" : "",
                    run.Time,
                    run.Memory,
                    $"{(run.Stopped ? "over " : "")}{run.Seconds / ours.Seconds:0.0}");
            }
        }
    }

    [GeneratedRegex(@"(?:Iter:|Iteration =) *(\d+)")]
    private static partial Regex Iteration();

    [GeneratedRegex(@"(?:Primal objective value:|objValDual *=) *(\S+)")]
    private static partial Regex Objective();
}
