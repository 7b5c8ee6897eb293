using System.Globalization;
using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>Numbers, points and scenarios as they read in messages.</summary>
internal static class Wording
{
    public static string Number(double value) => (value + 0.0).ToString("G4", CultureInfo.InvariantCulture);

    /// <summary>To three digits, or as many more as keep a share below 1 from reading as 100%.</summary>
    public static string Percent(double share)
    {
        var digits = share is > 0.9994 and < 1 - 1e-9 ? (int)Math.Ceiling(-Math.Log10(1 - share)) : 3;
        return (100 * share).ToString($"G{digits}", CultureInfo.InvariantCulture) + "%";
    }

    public static string Point(IEnumerable<Variable> names, IEnumerable<double> values) =>
        string.Join(", ", names.Zip(values, (name, value) => $"{name} = {Number(value)}"));

    public static string Of(Plant plant, Scenario scenario) =>
        $"the start {Point(plant.States, scenario.Start)}" + string.Concat(
            plant.Signals.Zip(scenario.Signals, (signal, values) =>
            values.Min() == values.Max()
                ? $", with {signal.Variable} = {Number(values[0])}"
                : $", with {signal.Variable} switching between {Number(values.Min())} and {Number(values.Max())}"));
}
