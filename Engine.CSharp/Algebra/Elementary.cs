using System.Numerics;

namespace Obsynth.Algebra;

/// <summary>
/// Enclosures of the elementary functions, from series with bounded tails. No floating point is used.
/// </summary>
internal static class Elementary
{
    // Series are summed in fixed point with this many bits after the point.
    private const int Scale = 112;

    // A series has at most Scale terms, each off by a few units in the last place; its tail is smaller still.
    private static readonly Rational SeriesError = Rational.Dyadic(1, 12 - Scale);
    private static readonly Rational Half = new(1, 2);
    private static readonly Interval Ln2 = 2 * OddSeries(new(1, 3), sign: 1);

    /// <summary>By Machin's formula.</summary>
    public static Interval Pi { get; } = 16 * OddSeries(new(1, 5), sign: -1) - 4 * OddSeries(new(1, 239), sign: -1);

    public static Interval Exp(Interval x) => Increasing(Exp, x);

    public static Interval Ln(Interval x) =>
        x.Lo.Sign > 0 ? Increasing(Ln, x) : throw new UndefinedException("a logarithm's argument can be zero or less");

    public static Interval Sqrt(Interval x) =>
        x.Lo.Sign >= 0 ? Increasing(Sqrt, x) : throw new UndefinedException("a root's argument can be negative");

    public static Interval Atan(Interval x) => Increasing(Atan, x);

    public static Interval Tanh(Interval x) => Increasing(Tanh, x);

    public static Interval Cos(Interval x) => Sin(x + Pi * Half);

    public static Interval Sin(Interval x)
    {
        // In quarter turns, sine peaks at 1 modulo 4 and has its troughs at 3.
        var quarters = x / (Pi * Half);
        if (quarters.Radius >= 2)
        {
            return Interval.Unit;
        }

        var range = x.Lo == x.Hi ? Sin(x.Lo) : Sin(x.Lo).Hull(Sin(x.Hi));
        for (var k = -(-quarters.Lo).Floor(); k <= quarters.Hi.Floor(); k++)
        {
            range = k.IsEven ? range : range.Hull((k & 3) == 1 ? 1 : -1);
        }

        return range.Rounded().Intersect(Interval.Unit)!.Value;
    }

    public static Interval Tan(Interval x) =>
        Cos(x).Contains(0)
            ? throw new UndefinedException("a tangent's argument can reach a pole")
            : Increasing(end => Sin((Interval)end) / Cos(end), x);

    private static Interval Increasing(Func<Rational, Interval> function, Interval x) =>
        (x.Lo == x.Hi ? function(x.Lo) : new Interval(function(x.Lo).Lo, function(x.Hi).Hi)).Rounded();

    private static Interval Exp(Rational x)
    {
        const int Largest = 1000;
        if (x.Abs() > Largest)
        {
            return x.Sign < 0
                ? new(0, Rational.Dyadic(1, -Largest))
                : throw new UndefinedException("an exponential overflows");
        }

        var twos = (int)(x / Ln2.Mid).Floor();
        var rest = x - twos * Ln2;
        var sum = Sum(BigInteger.One << Scale, rest.Mid.Floor(Scale), n => n + 1, _ => 1);

        // The slope of exp is below 4 on the reduced argument.
        return x.IsZero ? 1 : (sum + 4 * rest.Radius * Interval.Unit) * Rational.Dyadic(1, twos);
    }

    private static Interval Ln(Rational x)
    {
        var mantissa = x * Rational.Dyadic(1, -x.Magnitude);
        return x.Magnitude * Ln2 + 2 * OddSeries((mantissa - 1) / (mantissa + 1), sign: 1);
    }

    private static Interval Sqrt(Rational x)
    {
        // sqrt(p/q) = sqrt(pq)/q, which is exact for a square.
        var square = x.Numerator * x.Denominator << (2 * Scale);
        var root = square.IsZero ? 0 : BigInteger.One << (int)(square.GetBitLength() / 2 + 1);
        while (root * root > square)
        {
            root = (root + square / root) / 2;
        }

        var divisor = x.Denominator << Scale;
        return new(new(root, divisor), new(root * root == square ? root : root + 1, divisor));
    }

    private static Interval Atan(Rational x) =>
        x.Sign < 0 ? -Atan(-x)
        : x > 1 ? Pi * Half - Atan(1 / x)
        : x > Half ? Pi / 4 + OddSeries((x - 1) / (x + 1), sign: -1)
        : OddSeries(x, sign: -1);

    private static Interval Tanh(Rational x) => x.Sign > 0 ? -Tanh(-x) : 1 - 2 / (Exp(2 * x) + 1);

    private static Interval Sin(Rational x)
    {
        var turns = (x / Pi.Mid + Half).Floor();
        var rest = x - (Rational)turns * Pi;
        if (x.IsZero || rest.Magnitude > 2)
        {
            return x.IsZero ? 0 : Interval.Unit;
        }

        var r = rest.Mid.Floor(Scale);
        var sum = Sum(r, -(r * r >> Scale), n => (2 * n + 2) * (2 * n + 3), _ => 1) + rest.Radius * Interval.Unit;
        return turns.IsEven ? sum : -sum;
    }

    /// <summary>atan x for sign -1, and atanh x for sign 1, where |x| is at most one half.</summary>
    private static Interval OddSeries(Rational x, int sign)
    {
        var r = x.Floor(Scale);
        return x.IsZero ? 0 : Sum(r, sign * (r * r >> Scale), _ => 1, n => 2 * n + 1);
    }

    /// <summary>
    /// The sum of a(n) / weight(n), where a(n + 1) = a(n) · ratio / divisor(n), for terms that shrink.
    /// </summary>
    private static Interval Sum(BigInteger first, BigInteger ratio, Func<int, int> divisor, Func<int, int> weight)
    {
        var (sum, term) = (BigInteger.Zero, first);
        for (var n = 0; BigInteger.Abs(term) > 2; n++)
        {
            sum += term / weight(n);
            term = (term * ratio >> Scale) / divisor(n);
        }

        return Interval.Around(Rational.Dyadic(sum, -Scale), SeriesError);
    }
}
