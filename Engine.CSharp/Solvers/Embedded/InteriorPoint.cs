using Obsynth.Kernels;

namespace Obsynth.Solvers.Embedded;

/// <summary>
/// One run of the infeasible primal-dual path-following method. A full primal step removes the residual for good, so
/// even a point far from the optimum usually meets its identities to rounding error.
/// </summary>
internal sealed class InteriorPoint(SolverSettings settings, IProgress<SolverProgress>? progress)
{
    // How much larger than the data a solution must be shown to be, for there to be none.
    private const double Conclusive = 1e9;

    // A start much smaller than the solution jams against the boundary, and each factor of ten too large costs an
    // iteration or two. So a path that stalls far from a solution is followed again from a larger start.
    private static readonly double[] Starts = [1, 1e2, 1e4, 1e7];

    private Iterate? point;
    private Standing? best;
    private double firstExcess;
    private int iterations;

    private bool HasUsablePoint => best is { } kept && IsUsable(kept);

    /// <summary>The result so far, under this status. It may be called after a run was cancelled.</summary>
    public SdpSolution Conclude(SolverStatus status)
    {
        var usable = status is SolverStatus.Optimal or SolverStatus.Inaccurate or SolverStatus.Limit;
        return new(status, iterations, usable && best is { } kept ? point!.Kept(kept) : null)
        {
            Flops = (iterations + 1) * (point?.Flops ?? 0),
        };
    }

    public SolverStatus Run(SampledSdp sdp, Workers workers, bool mayTestFeasibility = true)
    {
        point = new(sdp, settings.TracePenalty, workers);
        foreach (var size in Starts)
        {
            var watchdog = new Watchdog(settings);
            point.Start(size);
            if ((Follow(point, watchdog) ?? watchdog.Finding) is { } status)
            {
                return status;
            }

            if (HasUsablePoint && !watchdog.IsFar)
            {
                break;
            }

            if (mayTestFeasibility && watchdog.SuspectsInfeasibility)
            {
                mayTestFeasibility = false;
                var test = new InteriorPoint(new() { MaxIterations = settings.MaxIterations / 2 }, null);
                var shortage = test.Conclude(test.Run(Shortage.Of(sdp), workers, mayTestFeasibility));
                iterations += shortage.Iterations;
                if (Shortage.IsShown(sdp, shortage))
                {
                    return SolverStatus.Infeasible;
                }
            }
        }

        return HasUsablePoint ? SolverStatus.Inaccurate : SolverStatus.Failed;
    }

    /// <summary>Follows the central path. Null if it stalls.</summary>
    private SolverStatus? Follow(Iterate from, Watchdog watchdog)
    {
        while (true)
        {
            var now = from.Measure();
            watchdog.See(now);
            KeepIfBest(from, now);
            if (Verdict(from, now) is { } status)
            {
                return status;
            }

            if (watchdog.IsStalled || !from.TryFactor())
            {
                return null;
            }

            var (primal, dual) = Stepper.Find(from, now, settings);
            iterations++;
            watchdog.Stepped(Math.Min(primal, dual));
            if (!(primal > 0 && dual > 0 && from.TryMove(primal, dual)))
            {
                return null;
            }
        }
    }

    private SolverStatus? Verdict(Iterate from, Standing now) =>
        from.HasFreeDescent && now.Residual <= settings.FeasibilityTolerance ? SolverStatus.Unbounded
        : now.Excess(settings) <= 1 ? SolverStatus.Optimal
        : now.Infeasibility > Conclusive ? SolverStatus.Infeasible
        : now.Unboundedness > Conclusive ? SolverStatus.Unbounded
        : iterations >= settings.MaxIterations || iterations * from.Flops >= settings.MaxFlops ? SolverStatus.Limit
        : null;

    private bool IsUsable(Standing point) =>
        point.Excess(settings) <= 1 || SdpSolution.IsUsable(point.Gap, point.Residual);

    private void KeepIfBest(Iterate from, Standing now)
    {
        var excess = now.Excess(settings);
        if (IsUsable(now) == HasUsablePoint ? excess < (best?.Excess(settings) ?? double.MaxValue) : IsUsable(now))
        {
            (firstExcess, best) = (Math.Max(firstExcess, excess), now);
            from.Keep();
        }

        var left = Math.Log(Math.Max(1, best?.Excess(settings) ?? 1)) / Math.Log(Math.Max(2, firstExcess));
        progress?.Report(new(iterations, now.Gap, now.Residual, 1 - left));
    }
}
