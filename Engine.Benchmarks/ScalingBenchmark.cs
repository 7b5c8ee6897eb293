namespace Obsynth.Benchmarks;

/// <summary>How the embedded solver's time and memory change with threads, with pieces and with size.</summary>
internal static class ScalingBenchmark
{
    public static void Threads()
    {
        Table.Head("Threads", "`outer`, paper-nonlinear, degree 6", "Speed over one thread");
        var single = 0.0;
        foreach (var threads in ((int[])[1, 2, Environment.ProcessorCount]).Distinct())
        {
            var run = Timed.Tool("outer", Machine.Example("paper-nonlinear"), "--degree", 6, "--threads", threads);
            single = threads == 1 ? run.Seconds : single;
            Table.Row(threads, run.Time, $"{single / run.Seconds:0.00}");
        }
    }

    public static void Chains()
    {
        Table.Head(
            "Pieces", "Equations", "Iterations", "Time", "Allocated", "Peak memory", "Time over 8", "Allocated over 8");
        double[]? first = null;
        foreach (var pieces in (int[])[8, 16, 32])
        {
            var run = Timed.Best(
                3, () => Timed.Of("dotnet", [typeof(ChainProgram).Assembly.Location, ChainProgram.Verb, pieces]));
            double[] figures = [.. run.Output.Split(' ').Select(word => double.Parse(word, null))];
            first ??= figures;
            Table.Row(
                pieces, figures[0], figures[1], Table.Seconds(figures[2]), $"{figures[3] / 1e6:0} MB", run.Memory,
                $"{figures[2] / first[2]:0.0}", $"{figures[3] / first[3]:0.0}");
        }
    }

    public static void Sizes()
    {
        Table.Head("Design", "States", "Degree", "Status", "Iterations", "Objective", "Ceiling", "Time", "Memory");
        (string, int, int)[] cases = [("paper-linear", 2, 8), ("paper-linear", 2, 10), ("lorenz", 3, 4)];
        foreach (var (name, states, degree) in cases)
        {
            var run = Timed.Tool("outer", Machine.Example(name), "--degree", degree);
            var outer = run.Json["outer"];
            Table.Row(
                name, states, degree, outer?["status"], outer?["iterations"], $"{(double?)outer?["objective"]:F5}",
                Table.Percent((double?)outer?["ceiling"]), run.Time, run.Memory);
        }
    }
}
