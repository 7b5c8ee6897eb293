using System.Globalization;

namespace Obsynth.Algebra;

/// <summary>Input is past one of the stated limits on size. The message names the limit.</summary>
public sealed class LimitException(string message) : Exception(message);

/// <summary>Sizes past which exact algebra is refused, so that no input costs unbounded time or memory.</summary>
internal static class Limits
{
    public const int Digits = 1000;
    public const int DecimalExponent = 400;
    public const int ConstantBits = 16_384;
    public const int Exponent = 1000;
    public const int Terms = 20_000;
    public const int TermProducts = 1_000_000;

    public static void Require(double size, long limit, string what)
    {
        if (!(size <= limit))
        {
            throw new LimitException(string.Create(CultureInfo.InvariantCulture, $"the limit on {what} is {limit}"));
        }
    }
}
