using Obsynth.Algebra;

namespace Obsynth.Checking.Enclosures;

/// <summary>
/// A formula's value for the plant, its value for the observer, and the slopes of the secant between them: the
/// difference of the values is the sum of each slope times the difference in its variable. So an enclosure of it
/// vanishes with the error.
/// </summary>
internal sealed record Secant(Enclosure? Value, Enclosure? Estimate, IReadOnlyDictionary<Variable, Enclosure?> Slopes)
{
    /// <summary>A quantity on which the plant and the observer agree.</summary>
    public static Secant Shared(Enclosure? value) => new(value, value, new Dictionary<Variable, Enclosure?>());

    /// <summary>A variable on which they may differ.</summary>
    public static Secant Of(Variable variable, Enclosure? value, Enclosure? estimate) =>
        new(value, estimate, new Dictionary<Variable, Enclosure?> { [variable] = Enclosure.Of(1) });
}

/// <summary>Evaluates formulas on secants.</summary>
/// <param name="order">The highest degree that polynomials keep.</param>
/// <param name="lumps">
/// Whether a sum's terms in one variable are taken as one function, so that they can cancel.
/// </param>
/// <param name="variables">The secant of each variable.</param>
/// <param name="approximations">Those made so far.</param>
internal sealed class SecantArithmetic(
    int order,
    bool lumps,
    Func<Variable, Secant> variables,
    Dictionary<(Expression, Interval), Approximation> approximations)
{
    // The way from one argument to the other is bounded in this many stretches.
    private const int Stretches = 8;

    private static readonly Expression Z = Approximation.Argument;
    private readonly Dictionary<Expression, Secant> known = [];

    /// <exception cref="UndefinedException">An argument is not known to stay in its function's domain.</exception>
    public Secant Evaluate(Expression formula) => formula.Fold(Combine, known);

    private static Secant Add(Secant a, Secant b) =>
        new(Enclosure.Add(a.Value, b.Value), Enclosure.Add(a.Estimate, b.Estimate), Merge(a.Slopes.Concat(b.Slopes)));

    private static Dictionary<Variable, Enclosure?> Merge(IEnumerable<KeyValuePair<Variable, Enclosure?>> slopes) =>
        slopes.GroupBy(s => s.Key, s => s.Value)
            .ToDictionary(group => group.Key, group => group.Aggregate(Enclosure.Add));

    /// <summary>Bounds on a function and on its slope that hold for every argument.</summary>
    private static (Interval? Value, Interval Slope) Everywhere(Expression function) => function.Operation switch
    {
        Operation.Sin or Operation.Cos => (Interval.Unit, Interval.Unit),
        Operation.Tanh => (Interval.Unit, new(0, 1)),
        Operation.Atan => (Interval.Around(0, Elementary.Pi.Hi / 2), new(0, 1)),
        Operation.Abs => (null, Interval.Unit),
        Operation.Max => (null, new(0, 1)),
        _ => throw new UndefinedException("a function's argument has no bound"),
    };

    /// <summary>Where a quantity lies in an interval, from -1 to 1.</summary>
    private static Enclosure Scale(Enclosure z, Interval interval) =>
        Enclosure.Add(z, Enclosure.Of(-interval.Mid))!.Times(interval.Radius.IsZero ? 0 : 1 / interval.Radius);

    /// <summary>A fit and its miss, with the given enclosures put for the powers of its argument.</summary>
    private static Enclosure Put(Polynomial fit, IEnumerable<Enclosure> powers, Interval miss) =>
        powers.Take(fit.Degree + 1)
            .Select((power, k) => power.Times(fit[Monomial.Of(Approximation.Argument, k)]))
            .Aggregate(Enclosure.Of(miss), (sum, term) => Enclosure.Add(sum, term)!);

    private Secant Combine(Expression node, Secant[] inner) => node.Operation switch
    {
        _ when node.IsConstant => Secant.Shared(Enclosure.Of(node.Enclose())),
        Operation.Symbol => variables(node.Symbol!),
        Operation.Sum => (lumps ? Lumped(node.Arguments, inner) : inner).Aggregate(Add),
        Operation.Product => inner.Aggregate(Multiply),
        Operation.Power when node.Exponent > 0 => Power(inner[0], node.Exponent),
        Operation.Max => Max(inner[0], inner[1]),
        Operation.Min => Negate(Max(Negate(inner[0]), Negate(inner[1]))),
        _ => Apply(node.With([Z]), inner[0]),
    };

    private IEnumerable<Secant> Lumped(IReadOnlyList<Expression> summands, Secant[] secants) =>
        summands.Zip(secants).GroupBy(term => term.First.Variables is [var only] ? only : null).SelectMany(terms =>
            terms.Key is { } x && terms.Count() > 1 && variables(x) is { Value: not null, Estimate: not null } argument
                ? [Apply(Expression.Sum(terms.Select(t => t.First))
                    .Substitute(new Dictionary<Variable, Expression> { [x] = Z }), argument, isLump: true)]
                : terms.Select(term => term.Second));

    private Enclosure? Multiply(Enclosure? a, Enclosure? b) => Enclosure.Multiply(a, b, order);

    private IEnumerable<KeyValuePair<Variable, Enclosure?>> Chain(Secant a, Enclosure? factor) =>
        a.Slopes.Select(slope => KeyValuePair.Create(slope.Key, Multiply(slope.Value, factor)));

    /// <summary>ab − âb̂ = (a − â) b + â (b − b̂).</summary>
    private Secant Multiply(Secant a, Secant b) =>
        new(Multiply(a.Value, b.Value), Multiply(a.Estimate, b.Estimate),
            Merge(Chain(a, b.Value).Concat(Chain(b, a.Estimate))));

    private Secant Negate(Secant a) => Multiply(Secant.Shared(Enclosure.Of(-1)), a);

    /// <summary>max(a, b) = b + max(a − b, 0).</summary>
    private Secant Max(Secant a, Secant b)
    {
        var max = Add(b, Apply(Expression.Max(Z, 0), Add(a, Negate(b))));
        return max with
        {
            Value = Clip(max.Value, a.Value, b.Value),
            Estimate = Clip(max.Estimate, a.Estimate, b.Estimate)
        };

        static Enclosure? Clip(Enclosure? max, Enclosure? a, Enclosure? b) => a is null || b is null
            ? max
            : max?.Within(new(Rational.Max(a.Range.Lo, b.Range.Lo), Rational.Max(a.Range.Hi, b.Range.Hi)));
    }

    private Secant Power(Secant a, int exponent)
    {
        if (a is not { Value: { } x, Estimate: { } y })
        {
            return new(null, null, Merge(Chain(a, null)));
        }

        var slope = SecantsOfPowers(x, y).ElementAt(exponent - 1)
            .Within(exponent * x.Range.Hull(y.Range).Pow(exponent - 1));
        return new(Raise(x), Raise(y), Merge(Chain(a, slope)));

        Enclosure Raise(Enclosure z) => Powers(z).ElementAt(exponent).Within(z.Range.Pow(exponent));
    }

    private Secant Apply(Expression function, Secant a, bool isLump = false)
    {
        if (a is not { Value: { } x, Estimate: { } y })
        {
            var (range, slopes) = Everywhere(function);
            var value = range is { } bounded ? Enclosure.Of(bounded) : null;
            return new(value, value, Merge(Chain(a, Enclosure.Of(slopes))));
        }

        var image = Image(function, x);
        return a.Slopes.Count == 0
            ? Secant.Shared(image)
            : new(image, Image(function, y),
                Merge(Chain(a, Mean(function.Derivative(Approximation.Argument), x, y, isLump))));
    }

    private Enclosure Image(Expression function, Enclosure x)
    {
        var approximation = Approximate(function, x.Range);
        var (fit, radius) = approximation.Fit(approximation.Range.Radius.IsZero ? 0 : order);
        return Put(fit, Powers(Scale(x, x.Range)), Interval.Around(0, radius)).Within(approximation.Range);
    }

    /// <summary>The mean of a function on the way from x to y. That of a derivative is the secant's slope.</summary>
    private Enclosure Mean(Expression function, Enclosure x, Enclosure y, bool isLump)
    {
        var hull = x.Range.Hull(y.Range);
        var approximation = Approximate(function, hull);
        Interval After(int k) =>
            x.Range * new Rational(Stretches - k, Stretches) + y.Range * new Rational(k, Stretches);
        Interval Average(Func<Interval, Interval> bound) =>
            Enumerable.Range(0, Stretches).Select(k => bound(After(k).Hull(After(k + 1)))).Aggregate((a, b) => a + b)
            * new Rational(1, Stretches);

        var range = Average(stretch => function.Enclose(_ => stretch));
        if ((order == 0 && !isLump) || hull.Radius.IsZero || approximation.Range.Radius.IsZero)
        {
            return Enclosure.Of(range);
        }

        // The mean of zᵏ is the secant's slope of zᵏ⁺¹ over k + 1.
        var means = SecantsOfPowers(Scale(x, hull), Scale(y, hull)).Select((slope, k) => slope.Times(new(1, k + 1)));
        var miss = Average(stretch => approximation.Fit(order, (stretch - hull.Mid) * (1 / hull.Radius)).Miss);
        return Put(approximation.Fit(order, Interval.Unit).Polynomial, means, miss).Within(range);
    }

    /// <exception cref="UndefinedException">The function is not known to be defined on the whole interval.</exception>
    private Approximation Approximate(Expression function, Interval interval) =>
        approximations.TryGetValue((function, interval), out var found)
            ? found
            : approximations[(function, interval)] = new(function, interval);

    /// <summary>1, x, x², and so on.</summary>
    private IEnumerable<Enclosure> Powers(Enclosure x)
    {
        for (var power = Enclosure.Of(1); ; power = Multiply(power, x)!)
        {
            yield return power;
        }
    }

    /// <summary>(xᵏ − yᵏ) / (x − y) for k = 1, 2, and so on: 1, x + y, x² + xy + y².</summary>
    private IEnumerable<Enclosure> SecantsOfPowers(Enclosure x, Enclosure y)
    {
        var slope = Enclosure.Of(0);
        foreach (var power in Powers(y))
        {
            yield return slope = Enclosure.Add(Multiply(slope, x), power)!;
        }
    }
}
