using Obsynth.Bounding;

namespace Obsynth.Synthesis;

/// <summary>Lowers the result's ceiling by branch and bound over cells of gains.</summary>
internal static class CeilingStage
{
    /// <summary>Tightens the ceiling, and moves to a better gain if the cells turn one up.</summary>
    public static void Tighten(Run run, BoundSettings settings, double partOfLimit = 1)
    {
        var best = run.Result.Evaluation!;
        using var stop = run.StopAt(partOfLimit);
        var outcome = BranchAndBound.Run(run.Simulator, best, settings, run.Begin("bounding all gains"), stop.Token);
        run.NoteCut(stop.IsCancellationRequested);
        run.Result = run.Result with { Cells = outcome.Cells };
        run.Warn(outcome.Warnings);
        if (outcome.Best.Share > best.Share)
        {
            GainStage.Adopt(run, outcome.Best);
        }
    }
}
