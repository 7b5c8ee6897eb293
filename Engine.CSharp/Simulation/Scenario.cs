namespace Obsynth.Simulation;

/// <summary>What the plant does, in the user's units. The arrays are never changed.</summary>
/// <param name="start">The start of each state.</param>
/// <param name="signals">Each signal's values over equal parts of the horizon: a single value for a constant.</param>
internal sealed class Scenario(double[] start, double[][] signals)
{
    public double[] Start { get; } = start;

    public double[][] Signals { get; } = signals;

    /// <summary>A signal's value at a fraction of the horizon, from 0 to 1.</summary>
    public double SignalAt(int signal, double fraction)
    {
        var values = Signals[signal];
        return values[Math.Min(values.Length - 1, (int)(fraction * values.Length))];
    }
}
