using Obsynth.Algebra;
using Obsynth.Model.Bounds;

namespace Obsynth.Model;

/// <summary>A polynomial inequality, one of those that describe a set.</summary>
public sealed class Condition
{
    private readonly Lazy<string> text;
    private readonly Expression[] sides;

    private Condition(Func<string> text, params Expression[] sides)
    {
        (this.text, this.sides) = (new(text), sides);
        Sides = [.. sides.Select(Expand)];
        Variables = [.. sides.SelectMany(side => side.Variables).Distinct()];

        // A slab is one quadratic, which suits sums of squares better than its two faces do.
        Margins = Sides is [{ Mid.Degree: 1 }, { Mid.Degree: 1 }] ? [Expand(sides[0] * sides[1])] : Sides;
    }

    /// <summary>Polynomials that are all at least zero exactly where the condition holds.</summary>
    internal IReadOnlyList<IntervalPolynomial> Sides { get; }

    /// <summary>The same set as <see cref="Sides"/>, with the two faces of a slab multiplied together.</summary>
    internal IReadOnlyList<IntervalPolynomial> Margins { get; }

    internal IReadOnlyList<Variable> Variables { get; }

    /// <summary>The work that it took to multiply out.</summary>
    internal double Work { get; private set; }

    /// <summary><paramref name="smaller"/> ≤ <paramref name="larger"/>, or an absolute value ≤ a constant.</summary>
    /// <exception cref="DesignException">A side is not a polynomial.</exception>
    public static Condition AtMost(Expression smaller, Expression larger) =>
        smaller is { Operation: Operation.Abs, IsConstant: false } && larger.IsConstant
            ? Between(smaller.Arguments[0], -Radius(larger), larger)
            : new(() => $"{smaller} <= {larger}", larger - smaller);

    /// <summary><paramref name="value"/> lies between two constants.</summary>
    /// <exception cref="DesignException">The value is not a polynomial, or the interval is backwards.</exception>
    public static Condition Between(Expression value, Expression lo, Expression hi)
    {
        _ = Constant.IsPoint(lo, hi);
        return new(() => $"{value} in [{lo}, {hi}]", value - lo, hi - value);
    }

    /// <summary>The Euclidean norm of <paramref name="values"/> is at most a constant.</summary>
    /// <exception cref="DesignException">A value is not a polynomial, or the radius is negative.</exception>
    public static Condition NormAtMost(IReadOnlyList<Expression> values, Expression radius) => new(
        () => $"norm({string.Join(", ", values)}) <= {radius}",
        Radius(radius) * radius - Expression.Sum(values.Select(v => Expression.Power(v, 2))));

    /// <summary>Text in the .obs language.</summary>
    public override string ToString() => text.Value;

    internal IEnumerable<Inequality> Inequalities(IReadOnlyDictionary<Variable, Expression> fixedValues) =>
        sides.Select(side => new Inequality(fixedValues.Count == 0 ? side : side.Substitute(fixedValues), this));

    internal static Expression Radius(Expression radius) =>
        Constant.Compare(Constant.Require(radius, "a radius"), 0) >= 0
            ? radius
            : throw new DesignException($"the set is empty: the bound {radius} is negative", $"write {-radius}");

    private IntervalPolynomial Expand(Expression side)
    {
        Constant.RequireParts(side, []);
        var expansion = new Expansion();
        var multipliedOut = expansion.Restore(expansion.Expand(side));
        Work += expansion.Work;
        return IntervalPolynomial.From(multipliedOut) ?? throw new DesignException(
            "the condition is not polynomial",
            "a set takes sums, products and whole powers, or abs(...) or norm(...) alone, at most a constant");
    }
}
