using System.Numerics;
using System.Runtime.InteropServices;

namespace Obsynth.Algebra;

/// <summary>An immutable polynomial with exact coefficients.</summary>
public sealed partial class Polynomial : IEquatable<Polynomial>
{
    // Holds no zero coefficient. Its order is that of insertion, so it never depends on hash codes.
    private readonly Dictionary<Monomial, Rational> terms = [];

    /// <summary>The sum of these terms. A monomial may occur more than once.</summary>
    public Polynomial(IEnumerable<(Monomial Monomial, Rational Coefficient)> terms)
    {
        foreach (var (monomial, coefficient) in terms)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(this.terms, monomial, out _) += coefficient;
        }

        foreach (var (monomial, coefficient) in this.terms)
        {
            if (coefficient.IsZero)
            {
                this.terms.Remove(monomial);
            }
            else
            {
                Degree = Math.Max(Degree, monomial.Degree);
            }
        }
    }

    /// <summary>The polynomial 0.</summary>
    public static Polynomial Zero { get; } = new([]);

    /// <summary>The polynomial 1.</summary>
    public static Polynomial One { get; } = Rational.One;

    /// <summary>The terms whose coefficient is not zero.</summary>
    public IEnumerable<(Monomial Monomial, Rational Coefficient)> Terms => terms.Select(term => (term.Key, term.Value));

    /// <summary>The total degree; zero for every constant.</summary>
    public int Degree { get; }

    /// <summary>The variables that occur, by name.</summary>
    public IReadOnlyList<Variable> Variables =>
        field ??= [.. terms.Keys.SelectMany(m => m.Factors).Select(f => f.Variable).Distinct().Order(Variable.ByName)];

    internal IReadOnlyCollection<Monomial> Monomials => terms.Keys;

    internal int Count => terms.Count;

    internal bool IsZero => terms.Count == 0;

    internal Rational ConstantTerm => this[Monomial.One];

    /// <summary>The coefficient of a monomial.</summary>
    public Rational this[Monomial monomial] => terms.GetValueOrDefault(monomial);

    /// <summary>A constant.</summary>
    public static implicit operator Polynomial(Rational value) => new([(Monomial.One, value)]);

    /// <summary>A constant.</summary>
    public static implicit operator Polynomial(int value) => (Rational)value;

    /// <summary>The decimal that the double prints as, so that 0.1 is one tenth.</summary>
    public static implicit operator Polynomial(double value) => Rational.FromDecimal(value);

    /// <summary>One variable.</summary>
    public static implicit operator Polynomial(Variable variable) => Monomial.Of(variable);

    /// <summary>One monomial.</summary>
    public static implicit operator Polynomial(Monomial monomial) => new([(monomial, Rational.One)]);

    /// <summary>The sum.</summary>
    public static Polynomial operator +(Polynomial a, Polynomial b) =>
        a.IsZero ? b : b.IsZero ? a : new(a.Terms.Concat(b.Terms));

    /// <summary>The negation.</summary>
    public static Polynomial operator -(Polynomial a) => new(a.Terms.Select(t => (t.Monomial, -t.Coefficient)));

    /// <summary>The difference.</summary>
    public static Polynomial operator -(Polynomial a, Polynomial b) => a + -b;

    /// <summary>The product.</summary>
    public static Polynomial operator *(Polynomial a, Polynomial b)
    {
        // Over a common denominator, only the result's terms need reducing.
        var (left, right) = (a.OverCommonDenominator(), b.OverCommonDenominator());
        var sums = new Dictionary<Monomial, BigInteger>();
        foreach (var (m, s) in left.Terms)
        {
            foreach (var (n, t) in right.Terms)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(sums, m * n, out _) += s * t;
            }
        }

        var denominator = left.Denominator * right.Denominator;
        return new(sums.Select(sum => (sum.Key, new Rational(sum.Value, denominator))));
    }

    /// <summary>The quotient by a constant.</summary>
    public static Polynomial operator /(Polynomial a, Rational b) => a * (1 / b);

    /// <summary>The sum of many.</summary>
    public static Polynomial Sum(IEnumerable<Polynomial> summands) => new(summands.SelectMany(p => p.Terms));

    /// <summary>This polynomial to a power that is not negative.</summary>
    public Polynomial Pow(int exponent)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(exponent);
        return exponent == 0 ? One : Enumerable.Repeat(this, exponent).Aggregate((a, b) => a * b);
    }

    /// <summary>The partial derivative.</summary>
    public Polynomial Derivative(Variable variable) =>
        new(from term in terms
            let power = term.Key.PowerOf(variable)
            where power > 0
            select (term.Key.With(variable, power - 1), term.Value * power));

    /// <summary>Replaces the listed variables, all at once.</summary>
    public Polynomial Substitute(IReadOnlyDictionary<Variable, Polynomial> replacements) =>
        new Substitution(replacements).Apply(this);

    /// <summary>Replaces one variable.</summary>
    public Polynomial At(Variable variable, Polynomial value) =>
        Substitute(new Dictionary<Variable, Polynomial> { [variable] = value });

    /// <summary>The value at a point, in floating point.</summary>
    public double Evaluate(Func<Variable, double> valueOf) =>
        terms.Sum(term => term.Value.ToDouble() * term.Key.Evaluate(valueOf));

    /// <inheritdoc/>
    public bool Equals(Polynomial? other) =>
        other is not null && Count == other.Count && terms.All(term => other[term.Key] == term.Value);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    /// <inheritdoc/>
    public override int GetHashCode() => terms.Aggregate(0, (hash, t) => hash ^ HashCode.Combine(t.Key, t.Value));

    internal int DegreeIn(Variable variable) => IsZero ? 0 : terms.Keys.Max(m => m.PowerOf(variable));

    internal int DegreeIn(IReadOnlyCollection<Variable> variables) =>
        IsZero ? 0 : terms.Keys.Max(m => m.DegreeIn(variables));

    /// <summary>The terms whose monomial passes the test.</summary>
    internal Polynomial Where(Func<Monomial, bool> keep) => new(Terms.Where(term => keep(term.Monomial)));

    /// <summary>The derivative along a vector field, which gives the rate of each variable that moves.</summary>
    internal Polynomial LieDerivative(IReadOnlyDictionary<Variable, Polynomial> rates) =>
        Sum(Variables.Where(rates.ContainsKey).Select(variable => Derivative(variable) * rates[variable]));

    /// <summary>An interval that holds every value on a box, by bounding each term.</summary>
    internal Interval Range(Func<Variable, Interval> rangeOf) =>
        terms.Aggregate((Interval)Rational.Zero, (sum, term) => sum + term.Key.Factors.Aggregate(
            (Interval)term.Value, (product, factor) => product * rangeOf(factor.Variable).Pow(factor.Power)));

    /// <summary>An interval that holds every value while all variables are in [-1, 1].</summary>
    internal Interval RangeOnUnitBox()
    {
        var (lo, hi) = (ConstantTerm, ConstantTerm);
        foreach (var (monomial, coefficient) in terms.Where(term => term.Key.Degree > 0))
        {
            lo -= monomial.IsSquare && coefficient.Sign > 0 ? 0 : coefficient.Abs();
            hi += monomial.IsSquare && coefficient.Sign < 0 ? 0 : coefficient.Abs();
        }

        return new(lo, hi);
    }

    private ((Monomial, BigInteger)[] Terms, BigInteger Denominator) OverCommonDenominator()
    {
        var common = terms.Values.Select(coefficient => coefficient.Denominator).Aggregate(
            BigInteger.One, (d, e) => (d % e).IsZero ? d : d / BigInteger.GreatestCommonDivisor(d, e) * e);
        return ([.. terms.Select(t => (t.Key, t.Value.Numerator * (common / t.Value.Denominator)))], common);
    }
}
