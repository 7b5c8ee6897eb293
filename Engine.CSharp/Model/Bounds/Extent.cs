using System.Numerics;
using Obsynth.Algebra;

namespace Obsynth.Model.Bounds;

/// <summary>
/// A closed interval in which a missing end is infinite. Each operation gives one that holds every exact result.
/// Long ends are rounded outward, so that no operation is costly.
/// </summary>
internal readonly record struct Extent(Rational? Lo, Rational? Hi)
{
    private const int LargestExponent = 4096;
    private const int RootBits = 20;

    public static Extent All => default;

    public static Extent NotNegative { get; } = new(0, null);

    public bool IsEmpty => Lo > Hi;

    /// <summary>The same interval, where both ends are finite.</summary>
    public Interval? Bounded => Lo is { } lo && Hi is { } hi ? new Interval(lo, hi) : null;

    private bool CanBePositive => Hi is not { Sign: <= 0 };

    private bool CanBeNegative => Lo is not { Sign: >= 0 };

    private bool HoldsZero => Lo is not { Sign: > 0 } && Hi is not { Sign: < 0 };

    public static implicit operator Extent(Interval range) => Outward(range.Lo, range.Hi);

    public static implicit operator Extent(Rational value) => Outward(value, value);

    public static Extent operator +(Extent a, Extent b) => Outward(a.Lo + b.Lo, a.Hi + b.Hi);

    public static Extent operator -(Extent a) => new(-a.Hi, -a.Lo);

    public static Extent operator *(Extent a, Extent b)
    {
        Rational?[] corners = [a.Lo * b.Lo, a.Lo * b.Hi, a.Hi * b.Lo, a.Hi * b.Hi];
        return Outward(
            Soars(-a, b) || Soars(b, -a) ? null : corners.Min() ?? 0,
            Soars(a, b) || Soars(b, a) ? null : corners.Max() ?? 0);

        static bool Soars(Extent a, Extent b) => (a.Hi is null && b.CanBePositive) || (a.Lo is null && b.CanBeNegative);
    }

    public Extent Intersect(Extent other) =>
        new(Lo is null || other.Lo > Lo ? other.Lo : Lo, Hi is null || other.Hi < Hi ? other.Hi : Hi);

    /// <summary>Every x for which x times some member of <paramref name="factor"/> is in this extent.</summary>
    public Extent Over(Extent factor) => (factor.CanBePositive, factor.CanBeNegative) switch
    {
        _ when HoldsZero && factor.HoldsZero => All,
        (true, false) => this * new Extent(1 / factor.Hi ?? 0, factor.HoldsZero ? null : 1 / factor.Lo),
        (false, true) => -Over(-factor),
        _ => All,
    };

    /// <summary>A power whose exponent is positive.</summary>
    public Extent Pow(int exponent)
    {
        var (lo, hi) = (Pow(Lo, exponent), Pow(Hi, exponent));
        return exponent % 2 == 1 || !CanBeNegative ? new(lo.Lo, hi.Hi)
            : !CanBePositive ? new(hi.Lo, lo.Hi)
            : new(0, lo.Hi is null || lo.Hi > hi.Hi ? lo.Hi : hi.Hi);
    }

    /// <summary>The members of <paramref name="among"/> whose power is in this extent.</summary>
    public Extent Root(int exponent, Extent among)
    {
        var power = exponent % 2 == 0 ? Intersect(NotNegative) : this;
        if (power.IsEmpty)
        {
            return power;
        }

        var root = Outward(Root(power.Lo, exponent)?.Lo, Root(power.Hi, exponent)?.Hi);
        var (left, right) = (among.Intersect(-root), among.Intersect(root));
        return exponent % 2 == 1 || left.IsEmpty ? right : right.IsEmpty ? left : new(left.Lo, right.Hi);
    }

    private static Extent Pow(Rational? x, int exponent)
    {
        if (x is not { } value || exponent == 1)
        {
            return Outward(x, x);
        }

        var half = Pow(x, exponent / 2);
        return exponent % 2 == 0 ? half * half : half * half * value;
    }

    private static Interval? Root(Rational? x, int exponent)
    {
        if (x is not { Sign: > 0 } power || exponent == 1)
        {
            return x is null ? null : x.Value.Sign < 0 ? -Root(-x, exponent) : (Interval)x.Value;
        }

        if (exponent == 2)
        {
            return Elementary.Sqrt((Interval)power);
        }

        // The whole root of the power, once that is scaled up, is found bit by bit.
        var shift = RootBits - power.Magnitude / exponent;
        var (scaled, root) = (power.Floor(shift * exponent), 0L);
        for (var bit = 1L << (RootBits + 1); bit > 0; bit >>= 1)
        {
            root += BigInteger.Pow(root + bit, exponent) <= scaled ? bit : 0;
        }

        var below = Rational.Dyadic(root, -shift);
        return new(below, below.Pow(exponent) == power ? below : Rational.Dyadic(root + 1, -shift));
    }

    private static Extent Outward(Rational? lo, Rational? hi) => new(-Up(-lo), Up(hi));

    private static Rational? Up(Rational? end) => end switch
    {
        not { BitLength: > 2 * Interval.Bits } => end,
        { Magnitude: > LargestExponent } x => x.Sign > 0 ? null : Rational.Dyadic(-1, LargestExponent),
        { Magnitude: < -LargestExponent } x => x.Sign > 0 ? Rational.Dyadic(1, -LargestExponent) : 0,
        { } x => x.RoundUp(Interval.Bits),
    };
}
