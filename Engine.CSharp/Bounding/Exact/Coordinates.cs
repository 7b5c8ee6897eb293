using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Bounding;

/// <summary>A design in the variables of a <see cref="Series"/>, each of which runs over [-1, 1].</summary>
internal sealed class Coordinates
{
    public Coordinates(Design design)
    {
        var plant = design.Plant;
        Design = design;
        Errors = [.. plant.Errors.Select(e => design.Bound.Box[e])];
        Gains = [.. plant.GainEntries.Select(entry => design.Gains.Box[entry])];
        Free = [.. Enumerable.Range(0, Gains.Length)
            .Where(i => !design.Gains.Fixed.ContainsKey(plant.GainEntries[i]) && !Gains[i].Radius.IsZero)];

        var estimates = plant.States.Zip(plant.Errors).ToDictionary(x => x.First, x => (Expression)x.First - x.Second);
        Expression Difference(Expression formula) => Cancelled(formula - plant.Nominal(formula).Substitute(estimates));
        Drifts = [.. plant.Rates.Select(Difference)];
        Innovations = [.. plant.Outputs.Select(y => Difference(y.Value))];
    }

    public Design Design { get; }

    /// <summary>The box around the error's bound, which no good error leaves.</summary>
    public Interval[] Errors { get; }

    /// <summary>The box around L.</summary>
    public Interval[] Gains { get; }

    /// <summary>The places of the gain's free entries.</summary>
    public int[] Free { get; }

    /// <summary>Whether a key has room for all the variables.</summary>
    public bool Fits =>
        Degrees.FirstError + Errors.Length <= Degrees.FirstGain
            && Degrees.FirstGain + Free.Length <= Degrees.MostVariables;

    /// <summary>The rate of each error under no gain.</summary>
    public Expression[] Drifts { get; }

    /// <summary>Each output, less what the observer expects it to be.</summary>
    public Expression[] Innovations { get; }

    /// <summary>Whether the plant's states matter to the error, or to which motions count.</summary>
    public bool NeedsPath =>
        Design.Envelope is not null
        || Drifts.Concat(Innovations).Any(formula => formula.Variables.Intersect(Design.Plant.States).Any());

    /// <summary>The range of a free entry in the user's units, between two of its own coordinates.</summary>
    public Interval GainRange(int axis, double lo, double hi) =>
        Gains[Free[axis]].Mid
        + Gains[Free[axis]].Radius * new Interval(Rational.FromDouble(lo), Rational.FromDouble(hi));

    private static Expression Cancelled(Expression formula)
    {
        try
        {
            var expansion = new Expansion();
            return expansion.Restore(expansion.Expand(formula));
        }
        catch (LimitException)
        {
            return formula;
        }
    }
}
