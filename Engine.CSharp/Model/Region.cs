using Obsynth.Algebra;

namespace Obsynth.Model;

/// <summary>The points at which some conditions all hold, and some variables have fixed values.</summary>
public sealed class Region
{
    internal Region(
        IReadOnlyList<Variable> variables,
        IReadOnlyList<Condition> conditions,
        IReadOnlyDictionary<Variable, Expression>? fixedValues = null)
    {
        (Variables, Conditions) = (variables, conditions);
        Fixed = fixedValues ?? new Dictionary<Variable, Expression>();
        Margins = [.. conditions.SelectMany(condition => condition.Margins)];
        Box = BoundingBox.Of(this);
    }

    /// <summary>The coordinates, in order, the fixed ones too.</summary>
    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>The inequalities. They may mention fixed variables.</summary>
    public IReadOnlyList<Condition> Conditions { get; }

    /// <summary>The constant value of each fixed variable.</summary>
    public IReadOnlyDictionary<Variable, Expression> Fixed { get; }

    /// <summary>Polynomials that are all at least zero exactly where the conditions hold.</summary>
    internal IReadOnlyList<IntervalPolynomial> Margins { get; }

    /// <summary>
    /// An interval for each variable that the region bounds. Proofs rest on it: it always holds the whole region, though
    /// it may be larger than needed.
    /// </summary>
    internal IReadOnlyDictionary<Variable, Interval> Box { get; }

    /// <summary>Text in the .obs language.</summary>
    public override string ToString() =>
        string.Join(", ", Conditions.Select(c => c.ToString()).Concat(Fixed.Select(f => $"{f.Key} = {f.Value}")));
}
