using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>Decides exactly whether a gain, as it is printed, lies in L.</summary>
internal static class GainCheck
{
    /// <summary>The first of L's conditions that the gain breaks, or null.</summary>
    public static string? Broken(Region gains, Gain gain)
    {
        var values = gains.Variables.Zip(gain.Exact).ToDictionary(entry => entry.First, entry => entry.Second);
        foreach (var (entry, value) in gains.Fixed)
        {
            // No decimal equals 1/3 or π, so the nearest double stands for a fixed value.
            if (Math.Abs(values[entry].ToDouble() - value.ToDouble()) > 1e-15 * Math.Abs(value.ToDouble()))
            {
                return $"{entry} = {value}";
            }
        }

        Interval At(Variable entry) => values[entry];
        return gains.Conditions.FirstOrDefault(c =>
            c.Sides.Any(side => side.Mid.Range(At).Hi < side.Slack(At)))?.ToString();
    }

    public static IReadOnlyList<Warning> Of(Design design, Gain gain) => Broken(design.Gains, gain) is { } condition
        ? [new("gain-outside-set", $"the gain {gain} is outside the allowed set, since it breaks {condition}; it is "
            + "evaluated all the same")]
        : [];
}
