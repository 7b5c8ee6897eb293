using System.Globalization;
using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>Numbers, points and scenarios as they read in messages.</summary>
internal static class Wording
{
    public static string Number(double value) => (value + 0.0).ToString("G4", CultureInfo.InvariantCulture);

    public static string Percent(double share) => (100 * share).ToString("G3", CultureInfo.InvariantCulture) + "%";

    public static string Point(IEnumerable<Variable> names, IEnumerable<double> values) =>
        string.Join(", ", names.Zip(values, (name, value) => $"{name} = {Number(value)}"));

    public static string Of(Plant plant, Scenario scenario) =>
        $"the start {Point(plant.States, scenario.Start)}" + string.Concat(plant.Signals.Zip(scenario.Signals, (signal, values) =>
            values.Min() == values.Max()
                ? $", with {signal.Variable} = {Number(values[0])}"
                : $", with {signal.Variable} switching between {Number(values.Min())} and {Number(values.Max())}"));
}
