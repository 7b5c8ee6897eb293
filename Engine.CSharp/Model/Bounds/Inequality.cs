using Obsynth.Algebra;

namespace Obsynth.Model.Bounds;

/// <summary>A polynomial that is at least zero on a set, with the set's fixed values put in.</summary>
internal sealed class Inequality
{
    private const int LongestAsWritten = 5000;

    public Inequality(Expression margin, Condition? source = null)
    {
        var expansion = new Expansion();
        var multipliedOut = expansion.Restore(expansion.Expand(margin));
        var isUsable = margin.Size <= LongestAsWritten && margin.Fold<bool>((node, inner) => node.IsConstant
            || (inner.All(isPlain => isPlain) && node is { Operation: Operation.Power, Exponent: > 0 }
                or { Operation: Operation.Symbol or Operation.Sum or Operation.Product }));
        Expanded = IntervalPolynomial.From(multipliedOut)!;
        Forms = isUsable && Expanded.Mid.Degree > 1 ? [margin, multipliedOut] : [multipliedOut];
        Source = source;
    }

    /// <summary>The condition that it comes from.</summary>
    public Condition? Source { get; }

    /// <summary>
    /// Sums, products and positive powers of variables and constants: as written, where that may give better bounds,
    /// and multiplied out.
    /// </summary>
    public IReadOnlyList<Expression> Forms { get; }

    public IntervalPolynomial Expanded { get; }

    public IReadOnlyList<Variable> Variables => Forms[^1].Variables;

    public int Degree => Math.Max(Expanded.Mid.Degree, Expanded.Radius.Degree);
}
