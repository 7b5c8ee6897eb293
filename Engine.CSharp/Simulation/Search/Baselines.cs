using System.Numerics;
using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>A textbook gain for the linearised plant, tuned for the same share. All is in the user's units.</summary>
/// <param name="Name"><c>kalman</c> or <c>pole-placement</c>.</param>
/// <param name="Gain">The gain, in L.</param>
/// <param name="SimulatedShare">Its share of E.</param>
/// <param name="Point">The state at which the plant was linearised, at t = 0 with each signal at its midpoint.</param>
/// <param name="Poles">The poles of the linearised error under the method's gain, before any move into L.</param>
/// <param name="ProcessWeights">The diagonal of the Kalman filter's Q.</param>
/// <param name="SensorWeights">The diagonal of the Kalman filter's R.</param>
/// <param name="WasMovedIntoSet">Whether the method's gain lay outside L, so that a gain nearby stands for it.</param>
public sealed record Baseline(
    string Name,
    Gain Gain,
    double SimulatedShare,
    IReadOnlyList<double> Point,
    IReadOnlyList<Complex> Poles,
    IReadOnlyList<double>? ProcessWeights,
    IReadOnlyList<double>? SensorWeights,
    bool WasMovedIntoSet);

/// <summary>Tunes the Kalman filter's weights, and the placed poles' speed and damping.</summary>
internal sealed class Baselines
{
    private readonly Simulator simulator;
    private readonly GainSpace space;
    private readonly Func<bool> hurry;
    private readonly Tuning[][] grids;

    public Baselines(Simulator simulator, GainSpace space, Func<bool> hurry)
    {
        (this.simulator, this.space, this.hurry) = (simulator, space, hurry);
        var (n, m) = (simulator.Design.Plant.States.Count, simulator.Design.Plant.Outputs.Count);

        // The middle of X, unless other starts reveal more of the state.
        var nominal = simulator.Space.Nominal;
        var model = simulator.Scenarios(9).Prepend(nominal)
            .Select(scenario => simulator.Linearisation.At(new(scenario.Start, nominal.Signals)))
            .OfType<LinearModel>().MaxBy(linear => linear.Rank);
        grids = model is null ? [] :
        [
            [.. from level in Enumerable.Range(-2, 12) from tilt in (int[])[0, 4]
                select new Tuning(model, true,
                    [.. Hidden(model, n).Select(hidden => 1.5 * level + tilt * hidden), .. new double[m]])],
            [.. from level in Enumerable.Range(0, 12) from spread in (double[])[-0.2, 1]
                select new Tuning(model, false, [0.4 * level, spread])],
        ];
    }

    /// <summary>The best two gains of each method on a coarse grid of its settings.</summary>
    public IEnumerable<double[]> Scan(Panel panel) =>
        [.. grids.SelectMany(grid => Ranked(panel, grid).Take(2)).Select(tuning => space.Inside(tuning.Gain!))];

    /// <summary>The best gain of each method that gives one. Its share is not filled in.</summary>
    public IEnumerable<Baseline> Tune(Panel rough, Panel sharp)
    {
        foreach (var grid in grids)
        {
            if (Ranked(rough, grid) is not [var start, ..])
            {
                continue;
            }

            double[] spreads = [.. start.Settings.Select(_ => start.IsKalman ? 1 : 0.25)];
            var evolution = new Evolution(
                start.Settings, spreads, p => Array.ConvertAll(p, s => Math.Clamp(s, -25, 25)), simulator.Seed);
            var visited = new List<Tuning> { start };
            for (var generation = 0; generation < 16 && !hurry(); generation++)
            {
                var panel = generation < 12 ? rough : sharp;
                var (settings, _, _) = evolution.Advance(points => Scores(panel, [.. points.Select(start.With)]));
                if (generation % 4 == 3 && start.With(settings) is { Gain: { } gain } leader)
                {
                    visited.Add(leader);
                    (generation < 11 ? rough : sharp).Learn(space.Inside(gain));
                }
            }

            sharp.Learn(space.Inside(start.Gain!));
            if (Ranked(sharp, [.. visited]) is [var best, ..])
            {
                yield return Describe(best);
            }
        }
    }

    /// <summary>From 0 for a state that a sensor reads, to 1 for one that none does.</summary>
    private static IEnumerable<double> Hidden(LinearModel model, int n) =>
        Enumerable.Range(0, n).Select(i => 1 - model.Directness(i));

    private Tuning[] Ranked(Panel panel, Tuning[] tunings) =>
        [.. tunings.Zip(Scores(panel, tunings)).Where(t => t.Second > Panel.TooStiff).OrderByDescending(t => t.Second)
            .Select(t => t.First)];

    /// <summary>Of settings that do alike, one whose gain needs no move into L wins.</summary>
    private double[] Scores(Panel panel, Tuning[] tunings)
    {
        var scores = new Queue<double>(
            panel.Scores([.. tunings.Where(t => t.Gain is not null).Select(t => space.Inside(t.Gain!))]));
        return Array.ConvertAll(tunings, t =>
            t.Gain is null ? Panel.TooStiff : scores.Dequeue() - 0.01 * Math.Log(1 + Move(t.Gain)));
    }

    private double Move(double[] gain) => space.Size(Points.Along(gain, -1, space.Inside(gain)));

    private Baseline Describe(Tuning tuning)
    {
        var (model, units, gain) = (tuning.Model, simulator.Linearisation, tuning.Gain!);
        var inside = space.Inside(gain);
        return new(
            tuning.IsKalman ? "kalman" : "pole-placement",
            space.Rounded(inside, 4),
            double.NaN,
            model.Point,
            model.Poles(gain),
            tuning.IsKalman ? [.. tuning.Process.Zip(units.Scales, (q, scale) => q * scale * scale / units.Horizon)]
                : null,
            tuning.IsKalman
                ? [.. tuning.Sensor.Zip(model.OutputScales, (r, scale) => r * scale * scale * units.Horizon)] : null,
            gain.Zip(inside).Any(entry => Math.Abs(entry.First - entry.Second) > 1e-6 * Math.Abs(entry.First) + 1e-12));
    }

    /// <summary>
    /// The settings of the Kalman filter are the logarithms of its weights. Those of pole placement are the logarithm
    /// of the poles' speed, and their spread: along the real axis below 0, and on a circle above, Butterworth's at 1.
    /// </summary>
    private sealed class Tuning(LinearModel model, bool isKalman, double[] settings)
    {
        public LinearModel Model => model;

        public bool IsKalman => isKalman;

        public double[] Settings => settings;

        public double[] Process => [.. settings[..model.Point.Length].Select(Math.Exp)];

        public double[] Sensor => [.. settings[model.Point.Length..].Select(Math.Exp)];

        public double[]? Gain => field ??= isKalman ? model.Kalman(Process, Sensor) : model.Place(Poles());

        public Tuning With(double[] others) => new(model, isKalman, others);

        private Complex[] Poles()
        {
            var (speed, count) = (Math.Exp(settings[0]), model.Rank);
            var spread = Math.Clamp(Math.Abs(settings[1]), 0.1, settings[1] < 0 ? 4 : count / (count - 0.9));
            var angles = Enumerable.Range(0, count).Select(k => spread * Math.PI * (2 * k + 1 - count) / (2 * count));
            return settings[1] < 0
                ? [.. angles.Select(angle => -speed * Math.Exp(angle))]
                : [.. angles.Where(angle => angle >= 0).Select(angle => -Complex.FromPolarCoordinates(speed, angle))];
        }
    }
}
