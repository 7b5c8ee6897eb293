using System.Numerics;
using Obsynth.Algebra;

namespace Obsynth.Tests;

/// <summary>
/// Formulas to about 70 digits, by methods that share nothing with the checker's: halving and doubling for the
/// exponential and the sine, and Newton's iteration for their inverses.
/// </summary>
internal static class Precise
{
    private const int Bits = 320, Halvings = 24;

    public static Rational Pi { get; } =
        Rational.Parse("3.141592653589793238462643383279502884197169399375105820974944592307816406286");

    /// <summary>Far above the error of these values, and far below the width of the checker's intervals.</summary>
    public static Rational Tolerance { get; } = Rational.Dyadic(1, -200);

    public static Rational Value(Expression formula, Func<Variable, Rational> valueOf) =>
        formula.Fold<Rational>((node, x) => node.Operation switch
        {
            Operation.Constant => node.Value,
            Operation.Pi => Pi,
            Operation.Symbol => valueOf(node.Symbol!),
            Operation.Sum => x.Aggregate((a, b) => a + b),
            Operation.Product => x.Aggregate((a, b) => a * b),
            Operation.Power => x[0].Pow(node.Exponent),
            Operation.Sin => Turn(x[0]).Sin,
            Operation.Cos => Turn(x[0]).Cos,
            Operation.Tan => Tan(x[0]),
            Operation.Atan => Newton(Math.Atan(x[0].ToDouble()), y => (Tan(y) - x[0]) * Turn(y).Cos.Pow(2)),
            Operation.Tanh => 1 - 2 / (Exp(2 * x[0]) + 1),
            Operation.Exp => Exp(x[0]),
            Operation.Ln => Newton(Math.Log(x[0].ToDouble()), y => 1 - x[0] / Exp(y)),
            Operation.Sqrt => x[0].IsZero ? 0 : Newton(Math.Sqrt(x[0].ToDouble()), y => (y - x[0] / y) / 2),
            Operation.Abs => x[0].Abs(),
            Operation.Min => Rational.Min(x[0], x[1]),
            Operation.Max => Rational.Max(x[0], x[1]),
            _ => throw new NotSupportedException(node.Operation.ToString()),
        });

    public static bool Holds(this Interval interval, Rational value) =>
        Interval.Around(interval.Mid, interval.Radius + Tolerance * (1 + value.Abs())).Contains(value);

    private static Rational Tan(Rational x) =>
        Turn(x) is var (cos, sin) && !cos.IsZero ? sin / cos : throw new DivideByZeroException();

    private static Rational Exp(Rational x) => x.Sign < 0
        ? 1 / Exp(-x)
        : Rational.Dyadic(Doubled(x.Floor(Bits - Halvings), BigInteger.Zero).Re, -Bits);

    private static (Rational Cos, Rational Sin) Turn(Rational x)
    {
        var (re, im) = Doubled(BigInteger.Zero, x.Floor(Bits - Halvings));
        return (Rational.Dyadic(re, -Bits), Rational.Dyadic(im, -Bits));
    }

    /// <summary>The exponential of a small complex number in fixed point, squared again and again.</summary>
    private static (BigInteger Re, BigInteger Im) Doubled(BigInteger re, BigInteger im)
    {
        static (BigInteger, BigInteger) Times((BigInteger Re, BigInteger Im) a, (BigInteger Re, BigInteger Im) b) =>
            ((a.Re * b.Re - a.Im * b.Im) >> Bits, (a.Re * b.Im + a.Im * b.Re) >> Bits);

        var sum = (Re: BigInteger.One << Bits, Im: BigInteger.Zero);
        for (var n = 30; n > 0; n--)
        {
            sum = Times(sum, (re / n, im / n));
            sum.Re += BigInteger.One << Bits;
        }

        return Enumerable.Range(0, Halvings).Aggregate(sum, (z, _) => Times(z, z));
    }

    private static Rational Newton(double guess, Func<Rational, Rational> step) =>
        Enumerable.Range(0, 4).Aggregate(Rational.FromDouble(guess), (y, _) => (y - step(y)).RoundDown(Bits));
}
