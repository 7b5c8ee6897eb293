using Obsynth.Algebra;
using Box = System.Collections.Generic.Dictionary<Obsynth.Algebra.Variable, Obsynth.Model.Bounds.Extent>;

namespace Obsynth.Model.Bounds;

/// <summary>
/// Shrinks a box without losing any point that meets some inequalities. Ranges go up each formula's tree, and what the
/// inequality demands of each part comes back down (the method known as HC4).
/// </summary>
internal sealed class Contractor
{
    private readonly Dictionary<Expression, Extent> ranges = [];

    /// <summary>Where the bases of powers must lie, within the boxes that have been narrowed.</summary>
    public Dictionary<Expression, Extent> Bases { get; } = [];

    /// <summary>An extent that holds a form's values on a box.</summary>
    public Extent Range(Expression node, Box box)
    {
        if (node.IsConstant && ranges.TryGetValue(node, out var known))
        {
            return known;
        }

        return ranges[node] = node.Operation switch
        {
            _ when node.IsConstant => node.Enclose(),
            Operation.Symbol => box.GetValueOrDefault(node.Symbol!),
            Operation.Power => Range(node.Arguments[0], box).Pow(node.Exponent),
            _ => node.Arguments.Select(part => Range(part, box)).Aggregate((a, b) => Combine(node, a, b)),
        };
    }

    /// <summary>Narrows the box in place. False where no point of it has all the forms at least zero.</summary>
    public bool Narrow(IEnumerable<Expression> forms, Box box) =>
        forms.All(form => !Range(form, box).IsEmpty && Demand(form, Extent.NotNegative, box));

    private static Extent Combine(Expression node, Extent a, Extent b) =>
        node.Operation == Operation.Sum ? a + b : a * b;

    private bool Demand(Expression node, Extent wanted, Box box)
    {
        wanted = wanted.Intersect(node.Symbol is null ? ranges[node] : box.GetValueOrDefault(node.Symbol));
        if (wanted.IsEmpty || node.IsConstant || wanted == ranges[node])
        {
            return !wanted.IsEmpty;
        }

        if (node.Symbol is { } variable)
        {
            box[variable] = wanted;
            return true;
        }

        var parts = node.Arguments;
        if (node.Operation == Operation.Power)
        {
            return Demand(parts[0], Bases[parts[0]] = wanted.Root(node.Exponent, ranges[parts[0]]), box);
        }

        // Each part must make up for the others: those before it, and those after.
        var isSum = node.Operation == Operation.Sum;
        var after = new Extent[parts.Count];
        var before = after[^1] = isSum ? Rational.Zero : Rational.One;
        for (var i = parts.Count - 1; i > 0; i--)
        {
            after[i - 1] = Combine(node, after[i], ranges[parts[i]]);
        }

        for (var i = 0; i < parts.Count; i++)
        {
            var others = Combine(node, before, after[i]);
            if (!parts[i].IsConstant && !Demand(parts[i], isSum ? wanted + -others : wanted.Over(others), box))
            {
                return false;
            }

            before = Combine(node, before, ranges[parts[i]]);
        }

        return true;
    }
}
