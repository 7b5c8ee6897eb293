using System.Globalization;
using System.Numerics;
using CsCheck;
using Obsynth.Algebra;
using static Obsynth.Tests.Algebra.Arbitrary;

namespace Obsynth.Tests.Algebra;

public class RationalTests
{
    [Fact]
    public void Arithmetic_agrees_with_cross_multiplication_and_gives_lowest_terms() =>
        Gen.Select(Number, Number).ForAll(2000, pair =>
        {
            var (a, b) = pair;
            var (p, q, r, s) = (a.Numerator, a.Denominator, b.Numerator, b.Denominator);
            IsFraction(p * s + r * q, q * s, a + b);
            IsFraction(p * s - r * q, q * s, a - b);
            IsFraction(p * r, q * s, a * b);
            IsFraction(p * p * p, q * q * q, a.Pow(3));
            Assert.Equal((p * s - r * q).Sign, Math.Sign(a.CompareTo(b)));
            if (!b.IsZero)
            {
                IsFraction(p * s, q * r, a / b);
            }
        });

    [Fact]
    public void A_number_is_read_back_from_its_text() =>
        Number.ForAll(1000, a => Assert.Equal(a, Rational.Parse(a.ToString())));

    [Fact]
    public void A_decimal_becomes_the_double_that_the_runtime_reads_it_as() =>
        Gen.Select(Gen.Long, Gen.Int[-280, 280], (digits, exponent) => $"{digits}e{exponent}").ForAll(2000, text =>
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), Rational.Parse(text).ToDouble()));

    [Fact]
    public void A_double_survives_both_conversions() => Gen.Double.Where(double.IsNormal).ForAll(2000, x =>
    {
        Assert.Equal(x, Rational.FromDouble(x).ToDouble());
        Assert.Equal(x, Rational.FromDecimal(x).ToDouble());
    });

    [Fact]
    public void Directed_rounding_brackets_the_number_closely() => Gen.Select(Number, Gen.Int[2, 80]).ForAll(1000, c =>
    {
        var (a, bits) = c;
        Assert.True(a.RoundDown(bits) <= a && a <= a.RoundUp(bits));
        Assert.True(a.RoundUp(bits) - a.RoundDown(bits) <= a.Abs() * Rational.Dyadic(1, 1 - bits));
    });

    private static void IsFraction(BigInteger top, BigInteger bottom, Rational actual)
    {
        Assert.Equal(top * actual.Denominator, bottom * actual.Numerator);
        Assert.Equal(1, actual.Denominator.Sign);
        Assert.Equal(1, BigInteger.GreatestCommonDivisor(actual.Numerator, actual.Denominator));
    }
}
