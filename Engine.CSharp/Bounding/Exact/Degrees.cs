namespace Obsynth.Bounding;

/// <summary>
/// The key of a term: four bits for its degree in each variable. Variable 0 is a piece's time, the errors follow, and
/// then the free entries of the gain. A term is a product of powers of the errors and Chebyshev polynomials in the
/// others.
/// </summary>
internal static class Degrees
{
    public const int Time = 0, FirstError = 1, FirstGain = 8, MostVariables = 16, Highest = 15;

    /// <summary>The bits of the errors.</summary>
    public const ulong Errors = 0xFFFF_FFF0;

    private const ulong LowBits = 0x1111_1111_1111_1111;

    public static int In(ulong key, int variable) => (int)(key >> 4 * variable) & Highest;

    public static int InErrors(ulong key) => Enumerable.Range(FirstError, FirstGain - FirstError).Sum(e => In(key, e));

    public static bool HasGain(ulong key) => key >= Of(FirstGain, 1);

    public static ulong Of(int variable, int degree) => (ulong)degree << 4 * variable;

    public static ulong With(ulong key, int variable, int degree) =>
        key & ~Of(variable, Highest) | Of(variable, degree);

    /// <summary>The lowest bit of each variable that has a Chebyshev polynomial.</summary>
    public static ulong Chebyshev(ulong key) => (key | key >> 1 | key >> 2 | key >> 3) & LowBits & ~Errors;

    /// <summary>Whether no degree of the sum of two keys is above the highest.</summary>
    public static bool CanAdd(ulong a, ulong b) => a + b >= a && ((a ^ b ^ a + b) & LowBits) == 0;
}
