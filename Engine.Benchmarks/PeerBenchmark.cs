using System.Text.RegularExpressions;
using Obsynth.Outer;
using Obsynth.Solvers.External;

namespace Obsynth.Benchmarks;

/// <summary><c>outer</c> on the paper's nonlinear example, against other solvers on its exports.</summary>
internal static partial class PeerBenchmark
{
    private const string Input = "p.dat-s";

    // A peer is stopped once it has taken this many times as long as we did.
    private const double Patience = 22;

    public static void Run(int degree, string[] peers)
    {
        using var folder = new Folder();
        var (design, tries) = (Machine.Example("paper-nonlinear"), degree <= 4 ? 2 : 1);
        var ours = Timed.Best(2 * tries, () => Timed.Tool("outer", design, "--degree", degree));
        var (iterations, objective) = (ours.Json["outer"]!["iterations"], (double)ours.Json["outer"]!["objective"]!);
        Table.Head("Solver", "Input", "Iterations", "Objective", "Time", "Memory", "Time over ours", "At our gap");
        Table.Row("`obsynth outer`", "the design", iterations, $"{objective:F6}", ours.Time, ours.Memory, 1, 1);
        foreach (var plain in (bool[])[false, true])
        {
            object[] form = plain ? ["--plain"] : [];
            Timed.Tool(["export", design, "--degree", degree, "--format", "sdpa", "--out", folder[Input], .. form]);

            // Only the faster peer counts, so the second is stopped once it has taken as long as the first.
            var limit = Patience * ours.Seconds;
            foreach (var peer in peers.Length > 0 ? peers : ["csdp", "sdpa"])
            {
                if (PrivateRun.Find(peer) is null)
                {
                    Table.Row(peer, "not on PATH");
                    continue;
                }

                object[] arguments = peer == "csdp"
                    ? [Input]
                    : ["-ds", Input, "-o", "p.out", "-numThreads", Environment.ProcessorCount];
                var run = Timed.Best(tries, () => Timed.Of(peer, arguments, folder.Root, limit));
                limit = Math.Min(limit, run.Seconds);
                Report(peer, plain, run, ours);
            }
        }
    }

    private static void Report(string peer, bool plain, Timed run, Timed ours) => Table.Row(
        peer.ToUpperInvariant(),
        plain ? "plain export" : "reduced export",
        run.Stopped ? "" : Iteration().Matches(run.Output).LastOrDefault()?.Groups[1],
        double.TryParse(Objective().Match(run.Output).Groups[1].Value, out var value) ? $"{-value:F6}" : "",
        run.Time,
        run.Memory,
        $"{(run.Stopped ? "over " : "")}{run.Seconds / ours.Seconds:0.0}",
        $"{PartToOurGap(run) * run.Seconds / ours.Seconds:0.0}");

    /// <summary>
    /// The part of CSDP's iterations after which its objectives stay as close as ours are when we stop.
    /// </summary>
    private static double? PartToOurGap(Timed run)
    {
        var gaps = Objectives().Matches(run.Output)
            .Select(
                line => Math.Abs(double.Parse(line.Groups[1].Value, null) - double.Parse(line.Groups[2].Value, null)))
            .Skip(1)
            .ToList();
        return gaps.Count == 0 || run.Stopped
            ? null
            : Math.Min(1, (gaps.FindLastIndex(gap => gap > OuterMethod.Gap) + 2.0) / gaps.Count);
    }

    [GeneratedRegex(@"Pobj: *(\S+).*Dobj: *(\S+)")]
    private static partial Regex Objectives();

    [GeneratedRegex(@"(?:Iter:|Iteration =) *(\d+)")]
    private static partial Regex Iteration();

    [GeneratedRegex(@"(?:Primal objective value:|objValDual *=) *(\S+)")]
    private static partial Regex Objective();
}
