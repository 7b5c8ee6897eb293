using MathNet.Numerics.LinearAlgebra;
using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>
/// The plant's Jacobians, with each state in radii of E and time in horizons, so that units do not matter.
/// </summary>
internal sealed class Linearisation
{
    private readonly Plant plant;
    private readonly Expression[][] rates, outputs;

    public Linearisation(Design design)
    {
        (plant, Horizon) = (design.Plant, design.Horizon.ToDouble());
        Scales = [.. plant.Errors.Select(e => design.Error.Box[e].Radius.ToDouble())];
        rates = [.. plant.Rates.Select(Gradient)];
        outputs = [.. plant.Outputs.Select(y => Gradient(y.Value))];

        Expression[] Gradient(Expression formula) => [.. plant.States.Select(formula.Derivative)];
    }

    public double Horizon { get; }

    /// <summary>The unit of each state.</summary>
    public double[] Scales { get; }

    /// <summary>At the start of a scenario; null where a derivative does not exist.</summary>
    public LinearModel? At(Scenario scenario)
    {
        var a = Jacobian(rates, scenario.Start, scenario, 0).MapIndexed((i, _, slope) => slope * Horizon / Scales[i]);
        var c = Sensitivity(scenario.Start, scenario, 0);
        return a.Enumerate().Concat(c.Enumerate()).All(double.IsFinite) ? new(this, scenario.Start, a, c) : null;
    }

    /// <summary>The slopes of the outputs, in their own units, at a state and a fraction of the horizon.</summary>
    public Matrix<double> Sensitivity(double[] state, Scenario scenario, double fraction) =>
        Jacobian(outputs, state, scenario, fraction);

    private Matrix<double> Jacobian(Expression[][] slopes, double[] state, Scenario scenario, double fraction)
    {
        var values = plant.States.Zip(state)
            .Concat(plant.Signals.Select((signal, k) => (signal.Variable, scenario.SignalAt(k, fraction))))
            .Append((Plant.Time, fraction * Horizon)).ToDictionary();
        return CreateMatrix.Dense(slopes.Length, state.Length, (i, j) =>
            slopes[i][j].Evaluate(v => values[v]) * Scales[j]);
    }
}
