using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Bounding;

/// <summary>A box of gains, with all entries row by row in the user's units.</summary>
/// <param name="Lo">Its lower corner.</param>
/// <param name="Hi">Its upper corner.</param>
/// <param name="Ceiling">No allowed gain in it has a larger share.</param>
public sealed record GainCell(IReadOnlyList<double> Lo, IReadOnlyList<double> Hi, double Ceiling);

/// <summary>Cells that cover L, and the best gain known.</summary>
internal sealed record BoundOutcome(IReadOnlyList<GainCell> Cells, Evaluation Best, IReadOnlyList<Warning> Warnings)
{
    /// <summary>No allowed gain has a larger share.</summary>
    public double Ceiling => Cells.Max(cell => cell.Ceiling);

    /// <summary>The state after each round.</summary>
    public IReadOnlyList<RoundRecord> Rounds { get; init; } = [];
}

/// <summary>One round: the work of each of its jobs, and the ceiling that it left.</summary>
internal sealed record RoundRecord(IReadOnlyList<long> Work, double Ceiling);
