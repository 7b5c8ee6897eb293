namespace Obsynth.Solvers.Embedded;

/// <summary>How near a point is to a solution, or to a proof that there is none.</summary>
/// <param name="Complementarity">⟨X, Z⟩.</param>
/// <param name="Size">The larger of 1 and the objective's magnitude.</param>
/// <param name="Gap">⟨X, Z⟩, plus what the residuals could hide, over that size.</param>
/// <param name="Residual">The largest relative error in a primal equation.</param>
/// <param name="DualResidual">The largest relative error in a dual equation.</param>
/// <param name="Infeasibility">The dual shows that any feasible point is this many times larger than the data.</param>
/// <param name="Unboundedness">The primal shows the same of any feasible point of the dual.</param>
internal readonly record struct Standing(
    double Complementarity,
    double Size,
    double Gap,
    double Residual,
    double DualResidual,
    double Infeasibility,
    double Unboundedness)
{
    /// <summary>
    /// How many times its tolerance the worst measure is. The dual serves only to bound the objective, so its residual
    /// is held to the gap's tolerance.
    /// </summary>
    public double Excess(SolverSettings settings) =>
        Math.Max(Residual / settings.FeasibilityTolerance, Math.Max(Gap, DualResidual) / settings.GapTolerance);
}
