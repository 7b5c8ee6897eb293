using System.Globalization;

namespace Obsynth.Algebra;

/// <summary>Writes an expression in the .obs language, with only the brackets that it needs.</summary>
internal static class ExpressionText
{
    public static string Of(Expression node) => node.Operation switch
    {
        Operation.Constant => node.Value.ToString(),
        Operation.Pi => "pi",
        Operation.Symbol => node.Symbol!.Name,
        Operation.Sum => string.Concat(node.Arguments.Select(Of).Select(
            (text, i) => i == 0 ? text : text[0] == '-' ? $" - {text[1..]}" : $" + {text}")),
        Operation.Product => Product(node.Arguments),
        Operation.Power when node.Exponent < 0 => Product([node]),
        Operation.Power => string.Create(CultureInfo.InvariantCulture, $"{Atom(node.Arguments[0])}^{node.Exponent}"),
        _ => $"{node.Operation.ToString().ToLowerInvariant()}({string.Join(", ", node.Arguments.Select(Of))})",
    };

    private static string Product(IReadOnlyList<Expression> factors)
    {
        var negated = factors[0].IsRational && factors[0].Value == -1;
        var parts = factors.Skip(negated ? 1 : 0).ToLookup(f => f is { Operation: Operation.Power, Exponent: < 0 });
        var above = string.Join('*', parts[false].Select(Factor).DefaultIfEmpty("1"));
        var below = parts[true].Select(f => f.Exponent == -1
            ? Atom(f.Arguments[0])
            : Of(Expression.Power(f.Arguments[0], -f.Exponent)));
        return (negated ? "-" : "") + string.Join('/', below.Prepend(above));
    }

    private static string Factor(Expression node)
    {
        var text = Of(node);
        return node.Operation == Operation.Sum || (text[0] == '-' && !node.IsRational) ? $"({text})" : text;
    }

    private static string Atom(Expression node) =>
        node.Operation is Operation.Sum or Operation.Product or Operation.Power or Operation.Constant
            ? $"({Of(node)})"
            : Of(node);
}
