namespace Obsynth.Solvers;

/// <summary>The semidefinite solvers.</summary>
public enum SolverKind
{
    /// <summary>The built-in interior-point method, which needs no setup.</summary>
    Embedded,

    /// <summary>The program <c>csdp</c>, found on PATH.</summary>
    Csdp,

    /// <summary>The program <c>sdpa</c>, found on PATH.</summary>
    Sdpa,

    /// <summary>MOSEK's Fusion API, loaded from the user's own install.</summary>
    Mosek,
}

/// <summary>Which solver to use, how accurately, and within which limits.</summary>
public sealed record SolverSettings
{
    /// <summary>The solver.</summary>
    public SolverKind Solver { get; init; }

    /// <summary>The most threads to use. The embedded solver's result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How far the objective may be from the optimum, relative to the larger of 1 and its size.</summary>
    public double GapTolerance { get; init; } = 1e-7;

    /// <summary>How far each identity may be from holding, relative to the larger of 1 and its known terms.</summary>
    public double FeasibilityTolerance { get; init; } = 1e-7;

    /// <summary>The most iterations.</summary>
    public int MaxIterations { get; init; } = 100;

    /// <summary>The longest that a solve may take; null for no limit.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Whether to shrink the programme by the sign flips that leave it unchanged.</summary>
    public bool UseSymmetry { get; init; } = true;

    /// <summary>
    /// The folder that holds <c>mosekdotnet.dll</c>. Where this is null, the environment variable
    /// <c>OBSYNTH_MOSEK</c> names it.
    /// </summary>
    public string? MosekFolder { get; init; }

    /// <summary>
    /// A cost on the trace of each Gram matrix, which keeps multipliers small. The reported objective leaves it out.
    /// </summary>
    internal double TracePenalty { get; init; }

    /// <summary>The embedded solver stops once it has done this much work.</summary>
    internal double MaxFlops { get; init; } = double.PositiveInfinity;

    /// <summary>The most memory that a programme may need.</summary>
    internal double MaxBytes { get; init; } = 0.8 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Finds a missing solver, or a setting that makes no sense, before any work is done.</summary>
    /// <exception cref="SolverUnavailableException">The solver is not installed.</exception>
    internal void Validate()
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Threads);
        ArgumentOutOfRangeException.ThrowIfNegative(MaxIterations);
        if (!(GapTolerance > 0 && FeasibilityTolerance > 0))
        {
            throw new ArgumentException("The solver's tolerances must be positive.");
        }

        ISdpSolver.Of(Solver).RequireInstalled(this);
    }
}
