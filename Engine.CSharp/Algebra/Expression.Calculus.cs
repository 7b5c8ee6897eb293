namespace Obsynth.Algebra;

public sealed partial class Expression
{
    /// <summary>The variables that occur, by name.</summary>
    internal IReadOnlyList<Variable> Variables =>
        field ??= Fold<IReadOnlyList<Variable>>((node, inner) => node.Symbol is { } symbol
            ? [symbol]
            : [.. inner.SelectMany(variables => variables).Distinct().Order(Variable.ByName)]);

    /// <summary>The value of a constant expression, in floating point.</summary>
    internal double ToDouble() => Evaluate(Unbound<double>);

    /// <summary>An interval that holds the value of a constant expression.</summary>
    internal Interval Enclose() => Enclose(Unbound<Interval>);

    /// <summary>Computes a value for each distinct node from those of its arguments.</summary>
    internal T Fold<T>(Func<Expression, T[], T> combine, Dictionary<Expression, T>? known = null)
    {
        known ??= [];
        if (!known.TryGetValue(this, out var result))
        {
            known[this] = result = combine(this, Array.ConvertAll(arguments, a => a.Fold(combine, known)));
        }

        return result;
    }

    internal Expression Substitute(IReadOnlyDictionary<Variable, Expression> replacements) =>
        Fold<Expression>((node, inner) =>
            node.Symbol is { } symbol ? replacements.GetValueOrDefault(symbol, node) : node.With(inner));

    internal Expression Derivative(Variable variable) => Fold<Expression>((node, d) => node.Operation switch
    {
        Operation.Symbol => node.Symbol == variable ? 1 : 0,
        _ when Array.TrueForAll(d, slope => slope.IsRational && slope.Value.IsZero) => 0,
        Operation.Sum => Sum(d),
        Operation.Product => Sum(d.Select((slope, i) => Product(node.arguments.Select((a, j) => i == j ? slope : a)))),
        Operation.Min => (d[0] + d[1] - Sign(node.arguments[0] - node.arguments[1]) * (d[0] - d[1])) / 2,
        Operation.Max => (d[0] + d[1] + Sign(node.arguments[0] - node.arguments[1]) * (d[0] - d[1])) / 2,
        _ => node.OuterSlope() * d[0],
    });

    /// <summary>The value at a point, in floating point. This walks the tree: compile what runs often.</summary>
    internal double Evaluate(Func<Variable, double> valueOf) => Fold<double>((node, x) => node.Operation switch
    {
        Operation.Constant => node.Value.ToDouble(),
        Operation.Pi => Math.PI,
        Operation.Symbol => valueOf(node.Symbol!),
        Operation.Sum => x.Sum(),
        Operation.Product => x.Aggregate((a, b) => a * b),
        Operation.Power => Math.Pow(x[0], node.Exponent),
        Operation.Sin => Math.Sin(x[0]),
        Operation.Cos => Math.Cos(x[0]),
        Operation.Tan => Math.Tan(x[0]),
        Operation.Atan => Math.Atan(x[0]),
        Operation.Tanh => Math.Tanh(x[0]),
        Operation.Exp => Math.Exp(x[0]),
        Operation.Ln => Math.Log(x[0]),
        Operation.Sqrt => Math.Sqrt(x[0]),
        Operation.Abs => Math.Abs(x[0]),
        Operation.Min => Math.Min(x[0], x[1]),
        Operation.Max => Math.Max(x[0], x[1]),
        _ => x[0] == 0 ? 0 : x[0] / Math.Abs(x[0]),
    });

    /// <summary>An interval that holds every value on a box.</summary>
    /// <exception cref="UndefinedException">An argument is not known to stay in its function's domain.</exception>
    internal Interval Enclose(Func<Variable, Interval> rangeOf) => Fold<Interval>((node, x) => node.Operation switch
    {
        Operation.Constant => node.Value,
        Operation.Pi => Elementary.Pi,
        Operation.Symbol => rangeOf(node.Symbol!),
        Operation.Sum => x.Aggregate((a, b) => (a + b).Rounded()),
        Operation.Product => x.Aggregate((a, b) => (a * b).Rounded()),
        Operation.Power => EnclosePower(x[0], node.Exponent),
        Operation.Sin => Elementary.Sin(x[0]),
        Operation.Cos => Elementary.Cos(x[0]),
        Operation.Tan => Elementary.Tan(x[0]),
        Operation.Atan => Elementary.Atan(x[0]),
        Operation.Tanh => Elementary.Tanh(x[0]),
        Operation.Exp => Elementary.Exp(x[0]),
        Operation.Ln => Elementary.Ln(x[0]),
        Operation.Sqrt => Elementary.Sqrt(x[0]),
        Operation.Abs => x[0].Abs(),
        Operation.Min => new(Rational.Min(x[0].Lo, x[1].Lo), Rational.Min(x[0].Hi, x[1].Hi)),
        Operation.Max => new(Rational.Max(x[0].Lo, x[1].Lo), Rational.Max(x[0].Hi, x[1].Hi)),
        _ => x[0].Contains(0) ? Interval.Unit : x[0].Lo.Sign,
    });

    private static Interval EnclosePower(Interval x, int exponent)
    {
        var bits = Math.Max(Math.Abs(x.Lo.Magnitude), Math.Abs(x.Hi.Magnitude)) - 1.0;
        Limits.Require(bits * Math.Abs(exponent), Limits.ConstantBits, "bits in an exact constant");
        return x.Pow(exponent).Rounded();
    }

    private static T Unbound<T>(Variable variable) =>
        throw new InvalidOperationException($"The expression is not constant: it depends on {variable}.");

    /// <summary>The derivative of a function of one argument with respect to that argument.</summary>
    private Expression OuterSlope() => Operation switch
    {
        Operation.Power => Exponent * Power(arguments[0], Exponent - 1),
        Operation.Sin => Cos(arguments[0]),
        Operation.Cos => -Sin(arguments[0]),
        Operation.Tan => 1 + Power(this, 2),
        Operation.Atan => 1 / (1 + Power(arguments[0], 2)),
        Operation.Tanh => 1 - Power(this, 2),
        Operation.Exp => this,
        Operation.Ln => 1 / arguments[0],
        Operation.Sqrt => new Rational(1, 2) / this,
        Operation.Abs => Sign(arguments[0]),

        // Zero, except at the jump, where it is undefined: an enclosure across the jump must fail.
        _ => Power(arguments[0], -1) - Power(arguments[0], -1),
    };
}
