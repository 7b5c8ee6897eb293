using System.Numerics;

namespace Obsynth.Algebra;

/// <summary>An exact fraction, always in lowest terms.</summary>
public readonly partial struct Rational : IEquatable<Rational>, IComparable<Rational>
{
    // Stored as zero for whole numbers, so that default(Rational) is 0/1.
    private readonly BigInteger denominator;

    /// <summary>The fraction <paramref name="numerator"/> / <paramref name="denominator"/>.</summary>
    /// <exception cref="DivideByZeroException">The denominator is zero.</exception>
    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
        {
            throw new DivideByZeroException();
        }

        if (numerator.IsZero || denominator.IsOne)
        {
            Numerator = numerator;
            return;
        }

        if (denominator.IsPowerOfTwo)
        {
            var twos = (int)BigInteger.Min(BigInteger.TrailingZeroCount(numerator), denominator.GetBitLength() - 1);
            (numerator, denominator) = (numerator >> twos, denominator >> twos);
        }
        else
        {
            var common = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
            (numerator, denominator) = (numerator / common, denominator / common);
        }

        Numerator = numerator;
        this.denominator = denominator.IsOne ? default : denominator;
    }

    /// <summary>The number 0.</summary>
    public static Rational Zero => default;

    /// <summary>The number 1.</summary>
    public static Rational One => 1;

    /// <summary>The numerator, which carries the sign.</summary>
    public BigInteger Numerator { get; }

    /// <summary>The denominator, which is positive.</summary>
    public BigInteger Denominator => denominator.IsZero ? BigInteger.One : denominator;

    /// <summary>-1, 0 or 1.</summary>
    public int Sign => Numerator.Sign;

    internal bool IsZero => Numerator.IsZero;

    internal bool IsInteger => denominator.IsZero;

    /// <summary>The bits in the longer of numerator and denominator.</summary>
    internal long BitLength => Math.Max(Numerator.GetBitLength(), Denominator.GetBitLength());

    /// <summary>The base-2 logarithm of the magnitude, to within one.</summary>
    internal int Magnitude => (int)(BigInteger.Abs(Numerator).GetBitLength() - Denominator.GetBitLength());

    /// <summary>A whole number.</summary>
    public static implicit operator Rational(long value) => new(value, BigInteger.One);

    /// <summary>A whole number.</summary>
    public static implicit operator Rational(BigInteger value) => new(value, BigInteger.One);

    /// <summary>The sum.</summary>
    public static Rational operator +(Rational a, Rational b)
    {
        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : a;
        }

        var (p, q) = (a.Denominator, b.Denominator);
        if (p.IsPowerOfTwo && q.IsPowerOfTwo)
        {
            var shift = (int)(p.GetBitLength() - q.GetBitLength());
            return shift >= 0
                ? new(a.Numerator + (b.Numerator << shift), p)
                : new((a.Numerator << -shift) + b.Numerator, q);
        }

        return p == q ? new(a.Numerator + b.Numerator, p) : new(a.Numerator * q + b.Numerator * p, p * q);
    }

    /// <summary>The negation.</summary>
    public static Rational operator -(Rational a) => new(-a.Numerator, a.Denominator);

    /// <summary>The difference.</summary>
    public static Rational operator -(Rational a, Rational b) => a + -b;

    /// <summary>The product.</summary>
    public static Rational operator *(Rational a, Rational b) =>
        new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    /// <summary>The quotient.</summary>
    public static Rational operator /(Rational a, Rational b) =>
        new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    /// <summary>Whether the two are equal.</summary>
    public static bool operator ==(Rational a, Rational b) => a.Equals(b);

    /// <summary>Whether the two differ.</summary>
    public static bool operator !=(Rational a, Rational b) => !a.Equals(b);

    /// <summary>Whether the first is smaller.</summary>
    public static bool operator <(Rational a, Rational b) => a.CompareTo(b) < 0;

    /// <summary>Whether the first is larger.</summary>
    public static bool operator >(Rational a, Rational b) => a.CompareTo(b) > 0;

    /// <summary>Whether the first is not larger.</summary>
    public static bool operator <=(Rational a, Rational b) => a.CompareTo(b) <= 0;

    /// <summary>Whether the first is not smaller.</summary>
    public static bool operator >=(Rational a, Rational b) => a.CompareTo(b) >= 0;

    /// <inheritdoc/>
    public int CompareTo(Rational other) =>
        Sign != other.Sign
            ? Sign.CompareTo(other.Sign)
            : (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    /// <inheritdoc/>
    public bool Equals(Rational other) => Numerator == other.Numerator && denominator == other.denominator;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Numerator, denominator);

    internal static Rational Min(Rational a, Rational b) => a <= b ? a : b;

    internal static Rational Max(Rational a, Rational b) => a >= b ? a : b;

    /// <summary>The number <paramref name="mantissa"/> · 2^<paramref name="exponent"/>.</summary>
    internal static Rational Dyadic(BigInteger mantissa, int exponent) =>
        exponent >= 0 ? mantissa << exponent : new Rational(mantissa, BigInteger.One << -exponent);

    internal Rational Abs() => Sign < 0 ? -this : this;

    internal Rational Pow(int exponent) =>
        exponent >= 0
            ? new(BigInteger.Pow(Numerator, exponent), BigInteger.Pow(Denominator, exponent))
            : new(BigInteger.Pow(Denominator, -exponent), BigInteger.Pow(Numerator, -exponent));

    /// <summary>The largest whole number that is at most this number times 2^<paramref name="shift"/>.</summary>
    internal BigInteger Floor(int shift = 0)
    {
        var (top, bottom) = shift >= 0 ? (Numerator << shift, Denominator) : (Numerator, Denominator << -shift);
        var quotient = BigInteger.DivRem(top, bottom, out var remainder);
        return remainder.Sign < 0 ? quotient - 1 : quotient;
    }

    /// <summary>The nearest number below, or this one, with about <paramref name="bits"/> significant bits.</summary>
    internal Rational RoundDown(int bits) => Dyadic(Floor(bits - Magnitude), Magnitude - bits);

    internal Rational RoundUp(int bits) => -(-this).RoundDown(bits);
}
