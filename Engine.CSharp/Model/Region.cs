using Obsynth.Algebra;
using Obsynth.Model.Bounds;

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
        Inequalities = [.. conditions.SelectMany(condition => condition.Inequalities(Fixed))];
        Extents = BoundingBox.Of(Inequalities);
        Box = Fixed.Select(entry => KeyValuePair.Create(entry.Key, entry.Value.Enclose()))
            .Concat(from entry in Extents ?? []
                    where entry.Value.Bounded is not null
                    select KeyValuePair.Create(entry.Key, entry.Value.Bounded!.Value))
            .ToDictionary();
    }

    /// <summary>The coordinates, in order, the fixed ones too.</summary>
    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>The inequalities. They may mention fixed variables.</summary>
    public IReadOnlyList<Condition> Conditions { get; }

    /// <summary>The constant value of each fixed variable.</summary>
    public IReadOnlyDictionary<Variable, Expression> Fixed { get; }

    /// <summary>Polynomials that are all at least zero exactly where the conditions hold.</summary>
    internal IReadOnlyList<IntervalPolynomial> Margins { get; }

    /// <summary>The conditions over the variables that are not fixed.</summary>
    internal IReadOnlyList<Inequality> Inequalities { get; }

    /// <summary>The bounds on those variables, one-sided ones too; null where the region is proved empty.</summary>
    internal Dictionary<Variable, Extent>? Extents { get; }

    /// <summary>
    /// An interval for each variable that the region bounds. Proofs rest on it: it always holds the whole region,
    /// though it may be larger than needed.
    /// </summary>
    internal IReadOnlyDictionary<Variable, Interval> Box { get; }

    /// <summary>Text in the .obs language.</summary>
    public override string ToString() =>
        string.Join(", ", Conditions.Select(c => c.ToString()).Concat(Fixed.Select(f => $"{f.Key} = {f.Value}")));
}
