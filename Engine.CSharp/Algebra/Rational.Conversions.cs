using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Obsynth.Algebra;

public readonly partial struct Rational
{
    /// <summary>Reads a decimal such as <c>-1.5e-3</c>, exactly, or a fraction such as <c>8/3</c>.</summary>
    /// <exception cref="FormatException">The text is not a number.</exception>
    /// <exception cref="LimitException">The number has too many digits, or too large an exponent.</exception>
    public static Rational Parse(string text)
    {
        Limits.Require(text.Length, Limits.Digits, "digits in a number");
        var match = NumberPattern().Match(text);
        var (whole, fraction) = (match.Groups["whole"].Value, match.Groups["fraction"].Value);
        var divisor = match.Groups["divisor"].Success ? Integer(match.Groups["divisor"].Value) : 1;
        if (whole.Length + fraction.Length == 0 || divisor.IsZero)
        {
            throw new FormatException($"'{text}' is not a number.");
        }

        var exponent = match.Groups["exponent"].Success ? Integer(match.Groups["exponent"].Value) : 0;
        Limits.Require((double)BigInteger.Abs(exponent), Limits.DecimalExponent, "a number's exponent");
        return new Rational(Integer(match.Groups["sign"].Value + whole + fraction), divisor)
            * ((Rational)10).Pow((int)exponent - fraction.Length);

        static BigInteger Integer(string digits) => BigInteger.Parse(digits, CultureInfo.InvariantCulture);
    }

    /// <summary>The decimal that <paramref name="value"/> prints as, so that 0.1 is one tenth.</summary>
    /// <exception cref="FormatException">The value is not finite.</exception>
    public static Rational FromDecimal(double value) => Parse(value.ToString("R", CultureInfo.InvariantCulture));

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        if (BitLength <= 53)
        {
            return (double)(long)Numerator / (long)Denominator;
        }

        // The lowest bit records an inexact quotient, so that rounding happens once.
        var shift = 61 - Magnitude;
        var scaled = Abs().Floor(shift);
        var inexact = Dyadic(scaled, -shift) != Abs();
        return Sign * Math.ScaleB((long)scaled | (inexact ? 1L : 0L), -shift);
    }

    /// <summary>An exact decimal where there is one, and a fraction otherwise.</summary>
    public override string ToString() =>
        DecimalPlaces() is { } places
            ? Decimal(places)
            : string.Create(CultureInfo.InvariantCulture, $"{Numerator}/{Denominator}");

    /// <summary>The exact binary value of a finite double.</summary>
    internal static Rational FromDouble(double value)
    {
        if (!double.IsFinite(value))
        {
            throw new ArgumentOutOfRangeException(nameof(value), "The value is not finite.");
        }

        var exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        return Dyadic((long)Math.ScaleB(value, -exponent), exponent);
    }

    /// <summary>The decimal nearest to <paramref name="value"/> with so many significant digits.</summary>
    internal static Rational FromDecimal(double value, int digits) =>
        Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture));

    /// <summary>The digits after the point, or null where they never end.</summary>
    internal int? DecimalPlaces()
    {
        var twos = (int)BigInteger.TrailingZeroCount(Denominator);
        var (rest, fives) = (Denominator >> twos, 0);
        for (; (rest % 5).IsZero; fives++)
        {
            rest /= 5;
        }

        return rest.IsOne ? Math.Max(twos, fives) : null;
    }

    [GeneratedRegex(
        @"\A(?<sign>[+-]?)(?<whole>[0-9]*)(\.(?<fraction>[0-9]*))?"
        + @"([eE](?<exponent>[+-]?[0-9]+))?(/(?<divisor>[0-9]+))?\z")]
    private static partial Regex NumberPattern();

    private string Decimal(int places)
    {
        var digits = (BigInteger.Abs(Numerator) * BigInteger.Pow(10, places) / Denominator)
            .ToString(CultureInfo.InvariantCulture)
            .PadLeft(places + 1, '0');
        return (Sign < 0 ? "-" : "") + (places == 0 ? digits : digits.Insert(digits.Length - places, "."));
    }
}
