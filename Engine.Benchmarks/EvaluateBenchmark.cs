using System.Runtime.CompilerServices;
using Obsynth.Dsl;
using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Benchmarks;

/// <summary>The compiled dynamics against a loop written by hand, and the time of a whole evaluation.</summary>
internal static class EvaluateBenchmark
{
    private const int Steps = 256, Trajectories = 16_384;

    private static readonly Dictionary<string, double[]> Gains = new()
    {
        ["paper-nonlinear"] = [9.99, 0],
        ["van-der-pol"] = [6.622, 18.86],
        ["pendulum"] = [10.51, 39.91],
        ["noisy-spring"] = [5.21, 9.419],
        ["bioreactor"] = [1.589, -7.992],
        ["lorenz"] = [9.347, 30.14, 0.3122],
        ["flexible-joint"] = [11.97, -1.907, -3.008, 13.81, 6.651, 3.041, 2.022, 14.77],
    };

    public static void Run(string[] names)
    {
        AgainstScalar();
        Table.Head("Design", "Share", "Errors", "Steps", "Evaluation, CPU time", "Gain search, CPU time");
        foreach (var (name, gain) in Gains.Where(known => names.Length == 0 || names.Contains(known.Key)))
        {
            var simulator = new Simulator(ObsFile.Load(Machine.Example(name)));
            var (evaluation, judging) = Measured(() => simulator.Evaluate(new Gain(simulator.Design.Plant, gain)));
            var (_, searching) = Measured(() => GainSearch.Run(simulator, []));
            Table.Row(
                name, Table.Percent(evaluation.Share), evaluation.Sample.Count, evaluation.Resolution,
                Table.Seconds(judging), Table.Seconds(searching));
        }
    }

    private static void AgainstScalar()
    {
        var simulator = new Simulator(ObsFile.Load(Machine.Example("van-der-pol")), threads: 1);
        var (errors, gain) = (ErrorSample.Even(simulator.Errors, Trajectories, 0).Points, Gains["van-der-pol"]);
        int Compiled()
        {
            var search = simulator.Begin(gain, Steps, errors, alone: true);
            search.Sweep([new Scenario([1, 1], [])]);
            return search.Verdicts.Count(verdict => verdict.IsGood);
        }

        Table.Head("van-der-pol, one core", "Good errors", "RK4 steps a second", "Ratio");
        var runs = new Func<int>[] { () => errors.Count(error => IsGood(error, gain[0], gain[1])), Compiled }
            .Select(run => Enumerable.Range(0, 5).Select(_ => Measured(run)).MinBy(timed => timed.Seconds)).ToArray();
        foreach (var (label, (good, seconds)) in ((string[])["Scalar loop, by hand", "Compiled from the file"])
            .Zip(runs))
        {
            Table.Row(
                label, good, $"{1e-6 * Steps * Trajectories / seconds:0} million", $"{runs[0].Seconds / seconds:0.0}");
        }

        Console.WriteLine();
    }

    private static bool IsGood(double[] error, double first, double second)
    {
        const double H = 1.0 / Steps;
        var (z, peak) = (new Point(1, 1, error[0], error[1]), 0.0);
        for (var step = 0; step < Steps; step++)
        {
            var k1 = z.Rate(first, second);
            var k2 = z.Along(H / 2, k1).Rate(first, second);
            var k3 = z.Along(H / 2, k2).Rate(first, second);
            var k4 = z.Along(H, k3).Rate(first, second);
            z = z.Along(H / 6, k1).Along(H / 3, k2).Along(H / 3, k3).Along(H / 6, k4);
            peak = Math.Max(peak, z.Ex * z.Ex + z.Ev * z.Ev);
        }

        return peak <= 1 && z.Ex * z.Ex + z.Ev * z.Ev <= 0.05 * 0.05;
    }

    private static (T Result, double Seconds) Measured<T>(Func<T> work)
    {
        var before = Environment.CpuUsage.TotalTime;
        return (work(), (Environment.CpuUsage.TotalTime - before).TotalSeconds);
    }

    private readonly record struct Point(double X, double V, double Ex, double Ev)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Point Along(double h, Point k) => new(X + h * k.X, V + h * k.V, Ex + h * k.Ex, Ev + h * k.Ev);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Point Rate(double first, double second)
        {
            var (force, estimate) = ((1 - X * X) * V - X, X - Ex);
            var expected = (1 - estimate * estimate) * (V - Ev) - estimate;
            return new(V, force, Ev - first * Ex, force - expected - second * Ex);
        }
    }
}
