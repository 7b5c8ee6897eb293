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
    double Offset);
