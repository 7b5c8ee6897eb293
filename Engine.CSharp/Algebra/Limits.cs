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
    public const int ExpansionWork = 400_000;

    public const int FileBytes = 1 << 20;
    public const int ConstantWork = 500_000;
    public const int NameLength = 100;
    public const int Nesting = 100;
    public const int FormulaDepth = 500;
    public const int FormulaSize = 1_000_000;
    public const int States = 32;
    public const int Outputs = 16;
    public const int Signals = 64;
    public const int Conditions = 1000;
    public const int Degree = 20;

    /// <summary>Refuses a formula that is too deep to walk by recursion, or too long to write out.</summary>
    public static void RequireModest(Expression formula)
    {
        Require(formula.Depth, FormulaDepth, "the depth of a formula with its lets written out");
        Require(formula.Size, FormulaSize, "the length of a formula with its lets written out");
    }

    /// <summary>Bounds the sum of <see cref="Expansion.Work"/> over a plant or a set.</summary>
    public static void RequireTotalWork(double work, string whole) =>
        Require(work, ExpansionWork, $"terms made in the expansion of {whole}");

    public static void Require(double size, long limit, string what)
    {
        if (!(size <= limit))
        {
            throw new LimitException(string.Create(CultureInfo.InvariantCulture, $"the limit on {what} is {limit}"));
        }
    }
}
