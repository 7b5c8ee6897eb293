using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Bounding;

/// <summary>What a job array is to do.</summary>
/// <param name="Round">What all its jobs share.</param>
/// <param name="Tasks">The cells of each task.</param>
/// <param name="Design">The design's <see cref="Probe"/>.</param>
internal sealed record JobBatch(Round Round, IReadOnlyList<IReadOnlyList<Cell>> Tasks, IReadOnlyList<double> Design)
{
    /// <summary>
    /// The values of a design's formulas at one point. A task reads a printed copy of the design, whose own text may
    /// group the same terms differently.
    /// </summary>
    public static double[] Probe(Design design)
    {
        var plant = design.Plant;
        Variable[] all = [.. plant.States, .. plant.Errors, .. plant.GainEntries, Plant.Time];
        all = [.. all, .. plant.Signals.Select(signal => signal.Variable)];
        double At(Variable variable) => 1 / (Math.PI + Array.IndexOf(all, variable));

        Region?[] regions =
            [design.Initial, design.Error, design.Transient, design.Target, design.Gains, design.Envelope];
        Expression[] formulas =
        [
            design.Horizon, .. plant.Rates, .. plant.Outputs.Select(y => y.Value),
            .. plant.Signals.SelectMany(signal => (Expression[])[signal.Lo, signal.Hi, (int)signal.Kind]),
            .. regions.SelectMany(region => region?.Fixed.Values ?? []),
        ];
        return [.. formulas.Select(formula => formula.Evaluate(At))
            .Concat(regions.SelectMany(region => region?.Margins ?? []).Select(margin => margin.Mid.Evaluate(At)))
            .Select(value => double.IsFinite(value) ? value : 0)];
    }

    public bool IsFor(Design design) => Probe(design) is var values && values.Length == Design.Count
        && values.Zip(Design).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-9 * Math.Abs(pair.Second));
}
