namespace Obsynth.Solvers.Embedded;

/// <summary>Watches the path from one start for signs that it will lead no further.</summary>
internal sealed class Watchdog(SolverSettings settings)
{
    private const double ShortStep = 0.04;

    private double gap = double.MaxValue, complementarity = double.MaxValue;
    private double residual = double.MaxValue, dualResidual = double.MaxValue;
    private double infeasibility = 1, unboundedness = 1;
    private int idle, steps, shortSteps;

    /// <summary>Near the optimum, what stops progress is rounding, which waiting does not cure.</summary>
    public bool IsStalled => idle >= (gap < 1e-3 ? 3 : 6) || (IsFar && shortSteps >= Math.Clamp(steps, 1, 3));

    /// <summary>Whether a residual is still large, as when the start was too small to lead to a solution.</summary>
    public bool IsFar => gap > 1e-2 && Math.Max(residual, dualResidual) > SdpSolution.SmallResidual;

    /// <summary>Whether the dual has begun to run away while the equations stay unmet.</summary>
    public bool SuspectsInfeasibility => infeasibility > 10 && residual > SdpSolution.SmallResidual;

    /// <summary>What the path has shown, if it has shown that there is no optimum.</summary>
    public SolverStatus? Finding =>
        unboundedness > SdpSolution.Convincing && dualResidual > SdpSolution.SmallResidual ? SolverStatus.Unbounded
        : infeasibility > SdpSolution.Convincing && residual > settings.FeasibilityTolerance ? SolverStatus.Infeasible
        : null;

    public void Stepped(double length) => (steps, shortSteps) = (steps + 1, length < ShortStep ? shortSteps + 1 : 0);

    /// <summary>
    /// Progress is a clear gain in a measure that is not yet met. While the objective is itself falling fast, the
    /// relative gap stays near 1, and only ⟨X, Z⟩ shows the gain.
    /// </summary>
    public void See(Standing now)
    {
        var diverges = now.Infeasibility > 1.5 * infeasibility || now.Unboundedness > 1.5 * unboundedness;
        var advances = (now.Gap < 0.9 * gap && gap > settings.GapTolerance)
            || (now.Complementarity < 0.9 * complementarity && now.Gap > 0.1 && now.Complementarity > 0.01 * now.Size)
            || (now.Residual < 0.9 * residual && residual > settings.FeasibilityTolerance)
            || (now.DualResidual < 0.9 * dualResidual && dualResidual > settings.GapTolerance);
        (idle, shortSteps) = (advances || diverges ? 0 : idle + 1, diverges ? 0 : shortSteps);
        if (idle == 0)
        {
            (gap, complementarity) = (Math.Min(gap, now.Gap), Math.Min(complementarity, now.Complementarity));
            (residual, dualResidual) = (Math.Min(residual, now.Residual), Math.Min(dualResidual, now.DualResidual));
            infeasibility = Math.Max(infeasibility, now.Infeasibility);
            unboundedness = Math.Max(unboundedness, now.Unboundedness);
        }
    }
}
