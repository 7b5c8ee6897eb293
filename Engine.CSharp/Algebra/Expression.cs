namespace Obsynth.Algebra;

/// <summary>An immutable, exact formula. Build one with the ordinary operators and the functions here.</summary>
public sealed partial class Expression : IEquatable<Expression>
{
    private readonly Expression[] arguments;
    private readonly int hash;

    private Expression(Operation operation, Expression[] arguments, Rational value = default, Variable? symbol = null)
    {
        (Operation, this.arguments, Value, Symbol) = (operation, arguments, value, symbol);
        hash = arguments.Aggregate(HashCode.Combine(operation, value, symbol), (h, a) => HashCode.Combine(h, a.hash));
        IsConstant = symbol is null && Array.TrueForAll(arguments, argument => argument.IsConstant);
        Depth = 1 + arguments.Aggregate(0, (deepest, argument) => Math.Max(deepest, argument.Depth));
        Size = 1 + arguments.Sum(argument => argument.Size);
    }

    /// <summary>The number π.</summary>
    public static Expression Pi { get; } = new(Operation.Pi, []);

    internal Operation Operation { get; }

    internal IReadOnlyList<Expression> Arguments => arguments;

    /// <summary>The value of a constant, or the exponent of a power.</summary>
    internal Rational Value { get; }

    internal int Exponent => (int)Value.Numerator;

    internal Variable? Symbol { get; }

    /// <summary>Whether no variable occurs. The value may still be irrational.</summary>
    internal bool IsConstant { get; }

    internal bool IsRational => Operation == Operation.Constant;

    internal int Depth { get; }

    /// <summary>The count of nodes, were shared parts written out.</summary>
    internal double Size { get; }

    /// <summary>A constant.</summary>
    public static implicit operator Expression(Rational value)
    {
        Limits.Require(value.BitLength, Limits.ConstantBits, "bits in an exact constant");
        return new(Operation.Constant, [], value);
    }

    /// <summary>A constant.</summary>
    public static implicit operator Expression(int value) => (Rational)value;

    /// <summary>The decimal that the double prints as, so that 0.1 is one tenth.</summary>
    public static implicit operator Expression(double value) => Rational.FromDecimal(value);

    /// <summary>One variable.</summary>
    public static implicit operator Expression(Variable variable) => new(Operation.Symbol, [], symbol: variable);

    /// <summary>The sum.</summary>
    public static Expression operator +(Expression a, Expression b) => Sum([a, b]);

    /// <summary>The negation.</summary>
    public static Expression operator -(Expression a) => Product([-1, a]);

    /// <summary>The difference.</summary>
    public static Expression operator -(Expression a, Expression b) => Sum([a, -b]);

    /// <summary>The product.</summary>
    public static Expression operator *(Expression a, Expression b) => Product([a, b]);

    /// <summary>The quotient.</summary>
    /// <exception cref="DivideByZeroException">The divisor is the constant zero.</exception>
    public static Expression operator /(Expression a, Expression b) => Product([a, Power(b, -1)]);

    /// <summary>A power. Unless the exponent is a whole number, the base must not be negative.</summary>
    public static Expression Pow(Expression x, Expression exponent)
    {
        if (!exponent.IsRational || exponent.Value.Denominator > 2)
        {
            return Exp(exponent * Ln(x));
        }

        Limits.Require(exponent.Value.Abs().ToDouble(), Limits.Exponent, "an exponent");
        return Power(exponent.Value.IsInteger ? x : Sqrt(x), exponent.Exponent);
    }

    /// <summary>The sine.</summary>
    public static Expression Sin(Expression x) => new(Operation.Sin, [x]);

    /// <summary>The cosine.</summary>
    public static Expression Cos(Expression x) => new(Operation.Cos, [x]);

    /// <summary>The tangent.</summary>
    public static Expression Tan(Expression x) => new(Operation.Tan, [x]);

    /// <summary>The arctangent.</summary>
    public static Expression Atan(Expression x) => new(Operation.Atan, [x]);

    /// <summary>The hyperbolic tangent.</summary>
    public static Expression Tanh(Expression x) => new(Operation.Tanh, [x]);

    /// <summary>The exponential.</summary>
    public static Expression Exp(Expression x) => new(Operation.Exp, [x]);

    /// <summary>The natural logarithm.</summary>
    public static Expression Ln(Expression x) => new(Operation.Ln, [x]);

    /// <summary>The logarithm to base 10.</summary>
    public static Expression Log10(Expression x) => Ln(x) / Ln(10);

    /// <summary>The square root.</summary>
    public static Expression Sqrt(Expression x) =>
        x.IsRational && x.Value.Sign >= 0 && Elementary.Sqrt((Interval)x.Value) is var root && root.Lo == root.Hi
            ? root.Lo
            : new Expression(Operation.Sqrt, [x]);

    /// <summary>The absolute value.</summary>
    public static Expression Abs(Expression x) => x.IsRational ? x.Value.Abs() : new Expression(Operation.Abs, [x]);

    /// <summary>The smaller of the two.</summary>
    public static Expression Min(Expression a, Expression b) =>
        a.IsRational && b.IsRational ? Rational.Min(a.Value, b.Value) : new Expression(Operation.Min, [a, b]);

    /// <summary>The larger of the two.</summary>
    public static Expression Max(Expression a, Expression b) =>
        a.IsRational && b.IsRational ? Rational.Max(a.Value, b.Value) : new Expression(Operation.Max, [a, b]);

    /// <summary><paramref name="x"/> clamped to [<paramref name="lo"/>, <paramref name="hi"/>].</summary>
    public static Expression Sat(Expression x, Expression lo, Expression hi) => Min(Max(x, lo), hi);

    /// <inheritdoc/>
    public bool Equals(Expression? other) =>
        ReferenceEquals(this, other)
        || (other is not null && hash == other.hash && Operation == other.Operation && Value == other.Value
            && Symbol == other.Symbol && arguments.AsSpan().SequenceEqual(other.arguments));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Expression);

    /// <inheritdoc/>
    public override int GetHashCode() => hash;

    /// <summary>Text in the .obs language.</summary>
    public override string ToString() => ExpressionText.Of(this);

    internal static Expression Sum(IEnumerable<Expression> summands)
    {
        var all = summands.ToList();
        var constant = all.Where(a => a.IsRational).Aggregate((Expression)0, (sum, a) => sum.Value + a.Value);
        var rest = all.FindAll(a => !a.IsRational);
        return Join(Operation.Sum, constant.Value.IsZero && rest.Count > 0 ? [.. rest] : [.. rest, constant]);
    }

    /// <summary>The product, with its one rational factor first.</summary>
    internal static Expression Product(IEnumerable<Expression> factors)
    {
        var all = factors.SelectMany(f => f is { Operation: Operation.Product, arguments: [{ IsRational: true }, _] }
            ? f.arguments
            : [f]).ToList();
        var constant = all.Where(a => a.IsRational).Aggregate((Expression)1, (product, a) => product.Value * a.Value);
        var rest = constant.Value.IsZero ? [] : all.FindAll(a => !a.IsRational);
        return Join(Operation.Product, constant.Value == 1 && rest.Count > 0 ? [.. rest] : [constant, .. rest]);
    }

    internal static Expression Power(Expression x, int exponent)
    {
        if (x.IsRational)
        {
            Limits.Require(
                (x.Value.BitLength - 1.0) * Math.Abs(exponent), Limits.ConstantBits, "bits in an exact constant");
            return x.Value.Pow(exponent);
        }

        return exponent == 0 ? 1 : exponent == 1 ? x : new Expression(Operation.Power, [x], exponent);
    }

    internal static Expression Sign(Expression x) => new(Operation.Sign, [x]);

    /// <summary>The same operation on other arguments.</summary>
    internal Expression With(Expression[] others) => Operation switch
    {
        Operation.Sum => Sum(others),
        Operation.Product => Product(others),
        Operation.Power => Power(others[0], Exponent),
        _ => others.Length == 0 ? this : new(Operation, others),
    };

    private static Expression Join(Operation operation, Expression[] parts) =>
        parts.Length == 1 ? parts[0] : new(operation, parts);
}
