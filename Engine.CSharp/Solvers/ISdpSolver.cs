using Obsynth.Kernels;
using Obsynth.Solvers.Embedded;
using Obsynth.Solvers.External;

namespace Obsynth.Solvers;

/// <summary>
/// A semidefinite programme, min cᵀy subject to A(X) + F y = b with each block of X positive semidefinite, in the
/// two forms that solvers take. Both have the same blocks and the same free variables y.
/// </summary>
internal interface ISdp
{
    SampledSdp Sampled(Workers workers);

    SparseSdp Sparse();
}

internal interface ISdpSolver
{
    static ISdpSolver Of(SolverKind kind) => kind switch
    {
        SolverKind.Embedded => new EmbeddedSolver(),
        SolverKind.Csdp => new Csdp(),
        SolverKind.Sdpa => new Sdpa(),
        SolverKind.Mosek => new Mosek(),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <exception cref="SolverUnavailableException">The solver is not installed.</exception>
    void RequireInstalled(SolverSettings settings);

    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    /// <exception cref="SolverUnavailableException">The solver is not installed.</exception>
    SdpSolution Solve(ISdp sdp, SolverSettings settings, IProgress<SolverProgress>? progress, CancellationToken token);
}

/// <summary>What a solver found. <see cref="Point"/> is null where it found nothing usable.</summary>
internal sealed record SdpSolution(SolverStatus Status, int Iterations = 0, SdpPoint? Point = null)
{
    /// <summary>A relative residual up to this counts as small.</summary>
    public const double SmallResidual = 1e-5;

    /// <summary>
    /// After a stall, a solution shown to be this many times larger than the data is taken not to exist.
    /// </summary>
    public const double Convincing = 1e6;

    public double Flops { get; init; }

    /// <summary>What an outside solver said of a failure.</summary>
    public string? Message { get; init; }

    /// <summary>Whether a point is worth returning: nearly feasible, or less nearly but close to the optimum.</summary>
    public static bool IsUsable(double gap, double residual) =>
        double.IsFinite(gap) && residual <= (gap <= 1e-2 ? 100 : 1) * SmallResidual;
}

/// <summary>The free variables, and for each block a matrix R with X = RᵀR.</summary>
internal sealed record SdpPoint(double[] Free, IReadOnlyList<DenseMatrix> Factors, double Gap, double Residual);
