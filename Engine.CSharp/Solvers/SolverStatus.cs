namespace Obsynth.Solvers;

/// <summary>How a solve ended.</summary>
public enum SolverStatus
{
    /// <summary>Both tolerances were met.</summary>
    Optimal,

    /// <summary>Progress stopped short of a tolerance, at a point where the constraints nearly hold.</summary>
    Inaccurate,

    /// <summary>No point meets the constraints.</summary>
    Infeasible,

    /// <summary>The objective improves without end along some direction.</summary>
    Unbounded,

    /// <summary>The limit on time, iterations or work came first.</summary>
    Limit,

    /// <summary>The solver broke down with nothing usable.</summary>
    Failed,
}

/// <summary>Where a solve stands.</summary>
/// <param name="Iteration">The iterations done.</param>
/// <param name="Gap">The relative distance between the objective and its bound.</param>
/// <param name="Residual">The largest relative error in an identity.</param>
/// <param name="Fraction">An estimate of the part of the solve that is done, from 0 to 1.</param>
public readonly record struct SolverProgress(int Iteration, double Gap, double Residual, double Fraction);
