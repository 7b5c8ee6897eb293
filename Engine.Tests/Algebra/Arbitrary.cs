using System.Numerics;
using CsCheck;
using Obsynth.Algebra;

namespace Obsynth.Tests.Algebra;

/// <summary>Random numbers and formulas over x, y and z.</summary>
internal static class Arbitrary
{
    public static Variable[] Variables { get; } = [new("x"), new("y"), new("z")];

    public static Gen<Rational> Small { get; } =
        Gen.Select(Gen.Int[-12, 12], Gen.Int[1, 8], (top, bottom) => new Rational(top, bottom));

    /// <summary>Short and long fractions, with the powers of two that have a path of their own.</summary>
    public static Gen<Rational> Number { get; } = Gen.OneOf(
        Small,
        Gen.Select(Gen.Long, Gen.Int[-200, 200], (mantissa, exponent) => Rational.Dyadic(mantissa, exponent)),
        Gen.Select(Gen.Long, Gen.Long, Gen.ULong, (a, b, c) => new Rational((BigInteger)a * b, c + BigInteger.One)));

    public static Gen<Dictionary<Variable, Rational>> Point { get; } =
        Small.Array[3].Select(values => Variables.Zip(values).ToDictionary());

    public static Gen<Polynomial> Polynomial { get; } =
        Gen.Select(Among(Monomial.UpTo(Variables, 3)), Small).Array[0, 5]
            .Select(terms => new Polynomial(terms));

    private static Gen<Expression> Leaf => Gen.Frequency(
        (2, Small.Select(value => (Expression)value)),
        (4, Among(Variables).Select(variable => (Expression)variable)),
        (1, Gen.Const(Expression.Pi)));

    /// <summary>Sums, products and powers.</summary>
    public static Gen<Expression> Plain(int depth) => depth == 0 ? Leaf : Gen.Select(
        Gen.Int[0, 5], Plain(depth - 1), Plain(depth - 1), (choice, a, b) => choice switch
        {
            0 => a + b,
            1 => a - b,
            2 => a * b,
            3 => Expression.Power(a, 2),
            4 => -a,
            _ => a,
        });

    /// <summary>Formulas with every function of the language, defined everywhere.</summary>
    public static Gen<Expression> Formula(int depth) => depth == 0 ? Plain(1) : Gen.Select(
        Gen.Int[0, 17], Formula(depth - 1), Formula(depth - 1), (choice, a, b) => choice switch
        {
            0 => a + b,
            1 => a - b,
            2 => a * b,
            3 => a / (1 + b * b),
            4 => -Expression.Power(a, 3),
            5 => a * Expression.Power(2 + Expression.Sin(b), -2),
            6 => Expression.Cos(a),
            7 => Expression.Tan(Expression.Tanh(a)),
            8 => Expression.Atan(a),
            9 => Expression.Exp(Expression.Sin(a)),
            10 => Expression.Ln(1 + a * a),
            11 => Expression.Log10(2 + a * a),
            12 => Expression.Sqrt(1 + a * a),
            13 => Expression.Pow(1 + a * a, new Rational(1, 3)),
            14 => Expression.Abs(a),
            15 => Expression.Min(a, b),
            16 => Expression.Max(a, b),
            _ => Expression.Sat(a, -1, 1),
        });

    /// <summary>The value at a point, term by term and without the code under test.</summary>
    public static Rational Value(this Polynomial polynomial, Dictionary<Variable, Rational> point) =>
        polynomial.Terms.Aggregate(Rational.Zero, (sum, term) => sum + term.Monomial.Factors
            .SelectMany(factor => Enumerable.Repeat(point[factor.Variable], factor.Power))
            .Aggregate(term.Coefficient, (product, value) => product * value));

    public static double Value(this Expression formula, Dictionary<Variable, Rational> point) =>
        formula.Evaluate(variable => point[variable].ToDouble());

    public static void Close(double expected, double actual, double tolerance = 1e-9) =>
        Assert.Equal(expected, actual, tolerance * (1 + Math.Abs(expected)));

    private static Gen<T> Among<T>(IReadOnlyList<T> items) => Gen.Int[0, items.Count - 1].Select(i => items[i]);
}
