using Obsynth.Bounding;
using Obsynth.Dsl;
using Obsynth.Simulation;

namespace Obsynth.Benchmarks;

/// <summary>How the ceiling falls with the work spent, and what a cluster would make of the same jobs.</summary>
internal static class BoundBenchmark
{
    // Assumed for each round on a cluster: queueing, a task's start-up, and noticing that it has ended.
    private const double RoundSeconds = 5;

    private static readonly double[] Gaps = [4, 2, 1.5, 1.3, 1.2, 1.1];

    private static readonly Dictionary<string, double> Usual = new()
    {
        ["paper-nonlinear"] = 1.1,
        ["duffing"] = 1.3,
        ["van-der-pol"] = 1.3,
        ["predator-prey"] = 1.1,
    };

    public static void Run(string[] names)
    {
        Table.Head("Design", "Gap", "Ceiling", "Cells' CPU time", "Jobs", "Rounds", "100 cores (est.)", "1,000 (est.)");
        foreach (var name in names.Length > 0 ? names : [.. Usual.Keys])
        {
            Descend(name, Usual.GetValueOrDefault(name, 2));
        }

        var whole = Timed.Tool("bound", Machine.Example("paper-nonlinear"), "--gap", 1.3);
        Console.WriteLine($"\n`bound paper-nonlinear.obs --gap 1.3`, whole process: {whole.Time}, {whole.Memory}.");
    }

    private static void Descend(string name, double last)
    {
        var simulator = new Simulator(ObsFile.Load(Machine.Example(name)));
        var best = GainSearch.Run(simulator, []).Best;
        var before = Environment.CpuUsage.TotalTime;
        var outcome = BranchAndBound.Run(simulator, best, new() { Gap = last }, null, default);

        // The time measured is shared out among the jobs in proportion to the work that each counted.
        var spent = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        var pace = spent / Math.Max(1, outcome.Rounds.Sum(round => round.Work.Sum()));
        foreach (var gap in Gaps.Where(gap => gap >= last && gap * best.Share < 1))
        {
            var count = outcome.Rounds.TakeWhile(round => round.Ceiling > gap * outcome.Best.Share).Count() + 1;
            if (count <= outcome.Rounds.Count)
            {
                double[][] jobs = [.. outcome.Rounds.Take(count).Select(r => r.Work.Select(w => w * pace).ToArray())];
                string On(int cores) =>
                    Table.Seconds(jobs.Sum(round => RoundSeconds + Math.Max(round.Max(), round.Sum() / cores)));
                var (ceiling, time) = (outcome.Rounds[count - 1].Ceiling, jobs.Sum(round => round.Sum()));
                Table.Row(
                    name, gap, Table.Percent(ceiling), Table.Seconds(time), jobs.Sum(round => round.Length), count,
                    On(100), On(1000));
            }
        }
    }
}
