using Obsynth.Algebra;

namespace Obsynth.Model;

/// <summary>A polynomial inequality, one of those that describe a set.</summary>
public sealed class Condition
{
    private readonly string text;

    private Condition(string text, params Expression[] sides)
    {
        this.text = text;
        Sides = [.. sides.Select(Expand)];

        // A slab is one quadratic, which suits sums of squares better than its two faces do.
        Margins = Sides is [{ Mid.Degree: 1 }, { Mid.Degree: 1 }] ? [Expand(sides[0] * sides[1])] : Sides;
    }

    /// <summary>Polynomials that are all at least zero exactly where the condition holds.</summary>
    internal IReadOnlyList<IntervalPolynomial> Sides { get; }

    /// <summary>The same set as <see cref="Sides"/>, with the two faces of a slab multiplied together.</summary>
    internal IReadOnlyList<IntervalPolynomial> Margins { get; }

    /// <summary><paramref name="smaller"/> ≤ <paramref name="larger"/>.</summary>
    /// <exception cref="DesignException">A side is not a polynomial.</exception>
    public static Condition AtMost(Expression smaller, Expression larger) =>
        new($"{smaller} <= {larger}", larger - smaller);

    /// <summary><paramref name="value"/> lies between two constants.</summary>
    /// <exception cref="DesignException">The value is not a polynomial, or the interval is backwards.</exception>
    public static Condition Between(Expression value, Expression lo, Expression hi) =>
        (hi - lo).Enclose().Lo.Sign >= 0
            ? new($"{value} in [{lo}, {hi}]", value - lo, hi - value)
            : throw new DesignException($"the interval [{lo}, {hi}] is backwards", $"write [{hi}, {lo}]");

    /// <summary>The Euclidean norm of <paramref name="values"/> is at most a constant.</summary>
    /// <exception cref="DesignException">A value is not a polynomial, or the radius is negative.</exception>
    public static Condition NormAtMost(IReadOnlyList<Expression> values, Expression radius) =>
        radius.Enclose().Lo.Sign >= 0
            ? new($"norm({string.Join(", ", values)}) <= {radius}", radius * radius - Expression.Sum(values.Select(v => v * v)))
            : throw new DesignException($"the radius {radius} is negative");

    /// <summary>Text in the .obs language.</summary>
    public override string ToString() => text;

    private IntervalPolynomial Expand(Expression side) =>
        IntervalPolynomial.From(side) ?? throw new DesignException($"the condition {text} is not polynomial");
}
