using Obsynth.Algebra;

namespace Obsynth.Model;

/// <summary>Shortens formulas for display. Nothing is computed from its results.</summary>
internal static class Simplifier
{
    /// <summary>
    /// A linear map of a formula, taken one summand at a time. Each image is multiplied out, unless that makes it
    /// much longer, as it does for a high power or a quotient.
    /// </summary>
    public static Expression Shortest(Expression formula, Func<Expression, Expression> map)
    {
        var expansion = new Expansion();
        var (collected, kept) = (new List<Polynomial>(), new List<Expression>());
        foreach (var image in Summands(formula).Select(map))
        {
            if (TryExpand(expansion, image) is { } expanded && expansion.Restore(expanded).Size <= 1.5 * image.Size)
            {
                collected.Add(expanded);
            }
            else
            {
                kept.Add(image);
            }
        }

        return Expression.Sum(kept.Prepend(expansion.Restore(Polynomial.Sum(collected))))
            .Fold<Expression>((node, inner) =>
                node.With(node.Operation == Operation.Sum ? inner : Array.ConvertAll(inner, PositiveFirst)));
    }

    /// <summary>Turns −e.x + x into x − e.x.</summary>
    private static Expression PositiveFirst(Expression part) => part.Operation == Operation.Sum
        ? Expression.Sum(part.Arguments.OrderBy(term => term is { Operation: Operation.Product, Arguments: [var c, ..] }
            && c.IsRational && c.Value.Sign < 0))
        : part;

    private static IEnumerable<Expression> Summands(Expression formula) =>
        formula.Operation == Operation.Sum ? formula.Arguments.SelectMany(Summands) : [formula];

    private static Polynomial? TryExpand(Expansion expansion, Expression formula)
    {
        try
        {
            return expansion.Expand(formula);
        }
        catch (LimitException)
        {
            return null;
        }
    }
}
