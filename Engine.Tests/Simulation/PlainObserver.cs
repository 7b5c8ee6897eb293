using Obsynth.Algebra;
using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Tests.Simulation;

/// <summary>The plant and its observer side by side, integrated with none of the simulator's code.</summary>
internal static class PlainObserver
{
    /// <summary>The error after each step.</summary>
    public static double[][] Errors(
        Design design, IReadOnlyList<double> gain, IReadOnlyList<double> error, Scenario scenario, int steps)
    {
        var (n, h) = (error.Count, design.Horizon.ToDouble() / steps);
        double[] z = [.. scenario.Start, .. scenario.Start.Zip(error, (x, e) => x - e)];
        var errors = new double[steps][];
        for (var step = 0; step < steps; step++)
        {
            double[] signals = [.. scenario.Signals.Select((_, k) => scenario.SignalAt(k, (step + 0.5) / steps))];
            double[] Slope(double part, double[] direction) => Rates(
                design.Plant, gain, (step + part) * h, [.. z.Zip(direction, (a, b) => a + part * h * b)], signals);
            var k1 = Slope(0, z);
            var k2 = Slope(0.5, k1);
            var k3 = Slope(0.5, k2);
            var k4 = Slope(1, k3);
            z = [.. z.Select((value, i) => value + h * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]) / 6)];
            errors[step] = [.. z[..n].Zip(z[n..], (x, estimate) => x - estimate)];
        }

        return errors;
    }

    private static double[] Rates(Plant plant, IReadOnlyList<double> gain, double time, double[] z, double[] signals)
    {
        var (n, m) = (plant.States.Count, plant.Outputs.Count);
        double[] At(IEnumerable<double> states, IEnumerable<double> inputs)
        {
            var values = plant.States.Zip(states).Concat(plant.Signals.Select(s => s.Variable).Zip(inputs))
                .Append((Plant.Time, time)).ToDictionary();
            IEnumerable<Expression> formulas = [.. plant.Rates, .. plant.Outputs.Select(y => y.Value)];
            return [.. formulas.Select(formula => formula.Evaluate(variable => values[variable]))];
        }

        var truth = At(z[..n], signals);
        var model = At(z[n..], plant.Signals.Zip(signals, (s, value) => s.IsKnown ? value : s.Mid.ToDouble()));
        double Correction(int i) => Enumerable.Range(0, m).Sum(j => gain[i * m + j] * (truth[n + j] - model[n + j]));
        return [.. truth[..n], .. model[..n].Select((rate, i) => rate + Correction(i))];
    }
}
