using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>What to integrate, and what to measure on the way.</summary>
/// <param name="Design">Where they come from.</param>
/// <param name="Rates">The rate of each state and error that moves.</param>
/// <param name="Bound">The squared gauge that must stay at most 1.</param>
/// <param name="Target">The squared gauge that must end at most 1.</param>
internal sealed record Equations(Design Design, IReadOnlyList<Assignment> Rates, Expression Bound, Expression Target)
{
    /// <summary>The plant's states and the errors.</summary>
    public static Equations Whole(Design design) => new(
        design,
        [.. PlantRates(design.Plant), .. design.Plant.Errors.Zip(design.Plant.ErrorRates, Cancelled)],
        Gauge.Squared(design.Bound, design.Bound),
        Gauge.Squared(design.Target, design.Bound));

    /// <summary>The plant alone, under a bound that only a blow-up breaks.</summary>
    public static Equations PlantAlone(Design design)
    {
        var size = Expression.Sum(design.Plant.States.Zip(design.Plant.Errors, (x, e) =>
            Expression.Power((Expression)x / (design.Initial.Box[x].Magnitude + design.Error.Box[e].Magnitude), 2)));
        return new(design, [.. PlantRates(design.Plant)], size * 1e-200, size);
    }

    /// <summary>
    /// Without the states that neither an error nor the envelope depends on: all, for a linear plant.
    /// </summary>
    public Equations Needed()
    {
        var needed = Design.Plant.Errors.Concat(Gauge.Excess(Design.Envelope).Variables).ToHashSet();
        for (var known = 0; known < needed.Count;)
        {
            known = needed.Count;
            needed.UnionWith([.. Rates.Where(z => needed.Contains(z.Target)).SelectMany(z => z.Value.Variables)]);
        }

        return this with { Rates = [.. Rates.Where(z => needed.Contains(z.Target))] };
    }

    public bool Uses(Variable variable) => Rates.Any(z => z.Target == variable || z.Value.Variables.Contains(variable));

    private static IEnumerable<Assignment> PlantRates(Plant plant) =>
        plant.States.Zip(plant.Rates, (x, rate) => new Assignment(x, rate));

    /// <summary>The rate multiplied out, where that cancels a variable or is shorter.</summary>
    private static Assignment Cancelled(Variable error, Expression rate)
    {
        try
        {
            var expansion = new Expansion();
            var plain = expansion.Restore(expansion.Expand(rate));
            return new(error, plain.Variables.Count < rate.Variables.Count || plain.Size < rate.Size ? plain : rate);
        }
        catch (LimitException)
        {
            return new(error, rate);
        }
    }
}
