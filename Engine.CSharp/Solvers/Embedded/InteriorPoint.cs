using Obsynth.Kernels;

namespace Obsynth.Solvers.Embedded;

/// <summary>
/// One run of the infeasible primal-dual path-following method, with Mehrotra's corrector. A full primal step removes
/// the residual for good, so even a point far from the optimum usually meets its identities to rounding error.
/// </summary>
internal sealed class InteriorPoint(SolverSettings settings, IProgress<SolverProgress>? progress)
{
    // How much larger than the data a solution must be shown to be, for there to be none; and the same after a stall.
    private const double Conclusive = 1e9, Convincing = 1e6;
    private const int Patience = 6;

    private Iterate? point;
    private Standing? best;
    private double firstExcess;
    private int iterations;

    /// <summary>The result so far, under this status. It may be called after a run was cancelled.</summary>
    public SdpSolution Conclude(SolverStatus status)
    {
        var usable = status is SolverStatus.Optimal or SolverStatus.Inaccurate or SolverStatus.Limit;
        return new(status, iterations, usable && best is { } kept ? point!.Kept(kept) : null)
        {
            Flops = (iterations + 1) * (point?.Flops ?? 0),
        };
    }

    public SolverStatus Run(SampledSdp sdp, Workers workers)
    {
        point = new(sdp, settings.TracePenalty, workers);
        var (record, idle) = (default(Standing), 0);
        for (; ; iterations++)
        {
            var now = point.Measure();
            if (Knob.Trace) Console.Error.Write($"\n{iterations} gap {now.Gap:0.0e0} xz {now.Complementarity:0.0e0} p {now.Residual:0.0e0} d {now.DualResidual:0.0e0} inf {now.Infeasibility:0.0e0} unb {now.Unboundedness:0.0e0}");
            (record, idle) = iterations == 0 || Advances(now, record) ? (Best(now, record), 0) : (record, idle + 1);
            KeepIfBest(now);
            if (Verdict(now) is { } status)
            {
                return status;
            }

            if (idle >= Patience || !point.TryFactor())
            {
                return AfterStall(record);
            }

            if (iterations == 0 && point.HasFreeDescent())
            {
                var feasibility = new InteriorPoint(settings, null).Run(sdp with { Cost = new double[sdp.Cost.Length] }, workers);
                best = null;
                return feasibility is SolverStatus.Optimal or SolverStatus.Inaccurate ? SolverStatus.Unbounded : feasibility;
            }

            if (!TryStep(point, now))
            {
                return AfterStall(record);
            }
        }
    }

    private bool TryStep(Iterate from, Standing now)
    {
        var predicted = from.Aim(0, correct: false, double.PositiveInfinity);
        var (primal, dual) = (Math.Min(1, predicted.Primal), Math.Min(1, predicted.Dual));
        var shrink = Math.Clamp(1 + predicted.Change(primal, dual) / now.Complementarity, 0, 1);
        var shorter = Math.Min(primal, dual);
        var centring = Math.Pow(shrink, Math.Max(Knob.Get("EXP", 1), 3 * shorter * shorter));

        // Going far below the gap that was asked for only makes the identities harder to meet.
        centring = Math.Min(1, Math.Max(centring, Knob.Get("FLOOR", 0.3) * settings.GapTolerance * now.Size / now.Complementarity));
        var allowed = Math.Max(1e-3 * now.Residual, 0.03 * settings.FeasibilityTolerance);
        var reach = from.Aim(centring * now.Complementarity / from.Order, correct: true, allowed);
        var fraction = Knob.Get("FR", 0.9) + (0.99 - Knob.Get("FR", 0.9)) * Math.Min(1, Math.Min(reach.Primal, reach.Dual));
        (primal, dual) = (Math.Min(1, fraction * reach.Primal), Math.Min(1, fraction * reach.Dual));
        if (Knob.Trace) Console.Error.Write($" pred {predicted.Primal:0.00} {predicted.Dual:0.00} sigma {centring:0.000} step {primal:0.00} {dual:0.00}");
        return primal > 0 && dual > 0 && from.TryMove(primal, dual);
    }

    private SolverStatus? Verdict(Standing now) =>
        now.Excess(settings) <= 1 ? SolverStatus.Optimal
        : now.Infeasibility > Conclusive ? SolverStatus.Infeasible
        : now.Unboundedness > Conclusive ? SolverStatus.Unbounded
        : iterations >= settings.MaxIterations || iterations * point!.Flops >= settings.MaxFlops ? SolverStatus.Limit
        : null;

    private SolverStatus AfterStall(Standing record) =>
        record.Unboundedness > Convincing && record.DualResidual > settings.GapTolerance ? SolverStatus.Unbounded
        : record.Infeasibility > Convincing && record.Residual > settings.FeasibilityTolerance ? SolverStatus.Infeasible
        : best?.Residual <= Math.Max(SdpSolution.UsableResidual, settings.FeasibilityTolerance) ? SolverStatus.Inaccurate
        : SolverStatus.Failed;

    private void KeepIfBest(Standing now)
    {
        var excess = now.Excess(settings);
        if (excess < (best?.Excess(settings) ?? double.PositiveInfinity))
        {
            (firstExcess, best) = (Math.Max(firstExcess, excess), now);
            point!.Keep();
        }

        var left = Math.Log(Math.Max(1, best?.Excess(settings) ?? 1)) / Math.Log(Math.Max(2, firstExcess));
        progress?.Report(new(iterations, now.Gap, now.Residual, 1 - left));
    }

    // Progress is a clear gain in a measure that is not yet met. While the objective is itself falling fast, the
    // relative gap stays near 1, and only ⟨X, Z⟩ shows the gain.
    private bool Advances(Standing now, Standing record) =>
        (now.Gap < 0.9 * record.Gap && record.Gap > settings.GapTolerance)
        || (now.Complementarity < 0.9 * record.Complementarity && now.Gap > 0.1)
        || (now.Residual < 0.9 * record.Residual && record.Residual > settings.FeasibilityTolerance)
        || (now.DualResidual < 0.9 * record.DualResidual && record.DualResidual > settings.GapTolerance)
        || now.Infeasibility > 1.5 * Math.Max(1, record.Infeasibility)
        || now.Unboundedness > 1.5 * Math.Max(1, record.Unboundedness);

    private Standing Best(Standing now, Standing record) => iterations == 0 ? now : new(
        Math.Min(now.Complementarity, record.Complementarity),
        now.Size,
        Math.Min(now.Gap, record.Gap),
        Math.Min(now.Residual, record.Residual),
        Math.Min(now.DualResidual, record.DualResidual),
        Math.Max(now.Infeasibility, record.Infeasibility),
        Math.Max(now.Unboundedness, record.Unboundedness));
}
