using Obsynth.Simulation;

namespace Obsynth.Bounding;

/// <summary>What the jobs of one round are to do.</summary>
/// <param name="Seed">Chooses the sampled errors.</param>
/// <param name="Witnesses">The witnesses to choose from.</param>
/// <param name="Goal">The ceiling that is needed.</param>
/// <param name="Aim">A lower share, above which a gain is worth another witness.</param>
/// <param name="Allowance">The work after which a job hands back what it has.</param>
internal sealed record Round(int Seed, IReadOnlyList<Scenario> Witnesses, double Goal, double Aim, long Allowance);

/// <summary>
/// Cells that cover the part of L in a job's cell, the best gain that it met, and the work that it took.
/// </summary>
internal sealed record JobResult(IReadOnlyList<Cell> Cells, Candidate? Candidate, long Work);

/// <summary>The unit of work that is saved, or sent to a cluster. Its result depends on its arguments alone.</summary>
internal static class CellJob
{
    /// <summary>Refines one cell, always where its ceiling is highest.</summary>
    public static JobResult Run(Problem problem, Round round, Cell whole, CancellationToken cancellation)
    {
        var (cells, candidates, work) = (new List<Cell> { whole }, new List<Candidate?>(), 0L);

        // A cell that stalls waits for the next round, which may bring a better gain or new witnesses.
        while (work < round.Allowance
            && cells.Where(c => c.Ceiling > round.Goal && c.Stalls == whole.Stalls).MaxBy(c => c.Ceiling) is { } cell)
        {
            var examination = new Examination(problem, round, cell, cancellation);
            cells.Remove(cell);
            cells.AddRange(examination.Run());
            candidates.Add(examination.Candidate);
            work += examination.Work;
        }

        return new(cells, candidates.MaxBy(candidate => candidate?.Share ?? -1), work);
    }
}
