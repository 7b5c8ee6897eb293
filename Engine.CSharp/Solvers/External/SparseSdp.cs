namespace Obsynth.Solvers.External;

/// <summary>One entry of a block's matrix in one equation. Off the diagonal, it stands for both halves.</summary>
internal readonly record struct BlockEntry(int Equation, int Block, int Row, int Column, double Value);

/// <summary>The coefficient of a free variable in one equation.</summary>
internal readonly record struct FreeEntry(int Equation, int Variable, double Value);

/// <summary>
/// min cᵀy + offset subject to A(X) + F y = b, entry by entry. No entry repeats, each has Row ≤ Column, and the
/// equations are independent in X alone.
/// </summary>
internal sealed record SparseSdp(
    int[] BlockSizes,
    IReadOnlyList<BlockEntry> Entries,
    IReadOnlyList<FreeEntry> FreeEntries,
    double[] RightSide,
    double[] Cost,
    double Offset)
{
    /// <summary>A further cost on the trace of X.</summary>
    public double TracePenalty { get; init; }

    /// <summary>That cost, as entries of the equation before the first.</summary>
    public IEnumerable<BlockEntry> Traces => TracePenalty == 0 ? [] : BlockSizes.SelectMany(
        (size, block) => Enumerable.Range(0, size).Select(i => new BlockEntry(-1, block, i, i, TracePenalty)));
}
