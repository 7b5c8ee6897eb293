namespace Obsynth.Algebra;

/// <summary>
/// A closed interval with exact ends. Each operation gives an interval that holds every exact result.
/// </summary>
internal readonly record struct Interval(Rational Lo, Rational Hi)
{
    /// <summary>Significant bits that <see cref="Rounded"/> keeps.</summary>
    public const int Bits = 72;

    public static Interval Unit { get; } = new(-1, 1);

    public Rational Mid => (Lo + Hi) / 2;

    public Rational Radius => (Hi - Lo) / 2;

    /// <summary>The largest absolute value.</summary>
    public Rational Magnitude => Rational.Max(Lo.Abs(), Hi.Abs());

    public static implicit operator Interval(Rational value) => new(value, value);

    public static implicit operator Interval(int value) => new(value, value);

    public static Interval operator +(Interval a, Interval b) => new(a.Lo + b.Lo, a.Hi + b.Hi);

    public static Interval operator -(Interval a) => new(-a.Hi, -a.Lo);

    public static Interval operator -(Interval a, Interval b) => a + -b;

    public static Interval operator *(Interval a, Interval b) =>
        a.Lo.Sign >= 0 && b.Lo.Sign >= 0
            ? new(a.Lo * b.Lo, a.Hi * b.Hi)
            : Between(a.Lo * b.Lo, a.Lo * b.Hi).Hull(Between(a.Hi * b.Lo, a.Hi * b.Hi));

    /// <exception cref="UndefinedException">The divisor holds zero.</exception>
    public static Interval operator /(Interval a, Interval b) => a * b.Pow(-1);

    public static Interval Between(Rational a, Rational b) => a <= b ? new(a, b) : new(b, a);

    public static Interval Around(Rational mid, Rational radius) => new(mid - radius, mid + radius);

    public bool Contains(Rational value) => Lo <= value && value <= Hi;

    public Interval Hull(Interval other) => new(Rational.Min(Lo, other.Lo), Rational.Max(Hi, other.Hi));

    /// <summary>The common part, or null where there is none.</summary>
    public Interval? Intersect(Interval other) =>
        Lo <= other.Hi && other.Lo <= Hi ? new(Rational.Max(Lo, other.Lo), Rational.Min(Hi, other.Hi)) : null;

    public Interval Abs() => Contains(0) ? new(0, Magnitude) : Between(Lo.Abs(), Hi.Abs());

    /// <exception cref="UndefinedException">The exponent is negative and the interval holds zero.</exception>
    public Interval Pow(int exponent)
    {
        if (exponent < 0 && Contains(0))
        {
            throw new UndefinedException("a denominator can be zero");
        }

        var range = exponent % 2 == 0 ? Abs() : this;
        return Between(range.Lo.Pow(exponent), range.Hi.Pow(exponent));
    }

    /// <summary>Widens long ends to short ones, so that a chain of operations stays cheap.</summary>
    public Interval Rounded() =>
        new(Lo.BitLength > 2 * Bits ? Lo.RoundDown(Bits) : Lo, Hi.BitLength > 2 * Bits ? Hi.RoundUp(Bits) : Hi);
}

/// <summary>An operation's argument is not known to lie in its domain.</summary>
internal sealed class UndefinedException(string message) : ArithmeticException(message);
