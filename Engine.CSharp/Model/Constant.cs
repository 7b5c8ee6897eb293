using Obsynth.Algebra;

namespace Obsynth.Model;

/// <summary>Checks and comparisons of constants, which may be irrational.</summary>
internal static class Constant
{
    public static Rational Largest { get; } = ((Rational)10).Pow(300);

    /// <summary>Throws unless the value is a defined constant that floating point can hold.</summary>
    public static Expression Require(Expression value, string what)
    {
        if (!value.IsConstant)
        {
            throw new DesignException(
                $"{what} must be a constant, but it depends on {value.Variables[0]}",
                "use numbers, and parameters that have one value");
        }

        try
        {
            return value.Enclose().Magnitude <= Largest
                ? value
                : throw new DesignException("the limit on the size of a constant is 1e300", "change the units");
        }
        catch (UndefinedException undefined)
        {
            throw Undefined(undefined);
        }
    }

    public static DesignException Undefined(UndefinedException cause) => new(
        $"a constant has no value: {cause.Message}",
        "check the values in it; ln, and a power whose exponent is not whole, need a positive argument");

    /// <summary>Throws unless every constant part of a formula passes <see cref="Require"/>.</summary>
    public static void RequireParts(Expression formula, Dictionary<Expression, bool> seen)
    {
        if (!seen.TryAdd(formula, true))
        {
            return;
        }

        if (formula.IsConstant)
        {
            Require(formula, "a constant");
            return;
        }

        foreach (var argument in formula.Arguments)
        {
            RequireParts(argument, seen);
        }
    }

    /// <summary>The sign of a − b.</summary>
    /// <exception cref="DesignException">They are too close to tell apart, and not evidently equal.</exception>
    public static int Compare(Expression a, Expression b)
    {
        var difference = a.Enclose() - b.Enclose();
        return !difference.Contains(0) && difference.Magnitude * Largest >= 1 ? difference.Lo.Sign
            : difference.Magnitude.IsZero || new Expansion().Expand(a - b).IsZero ? 0
            : throw new DesignException($"{a} and {b} are too close to tell apart", "simplify, or change the units");
    }

    /// <summary>Throws unless the ends are constants in order. Tells whether they are the same point.</summary>
    public static bool IsPoint(Expression lo, Expression hi)
    {
        var order = Compare(Require(lo, "an interval's end"), Require(hi, "an interval's end"));
        return order <= 0
            ? order == 0
            : throw new DesignException($"the interval [{lo}, {hi}] is backwards", $"write [{hi}, {lo}]");
    }
}
