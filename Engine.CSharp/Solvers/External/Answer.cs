using Obsynth.Kernels;

namespace Obsynth.Solvers.External;

/// <summary>A point from an outside solver, to be filled in and then judged against the programme itself.</summary>
internal sealed class Answer(SparseSdp sdp)
{
    // Solvers measure their tolerances in norms of their own.
    private const double Leeway = 100;

    /// <summary>The upper triangle of each block of X.</summary>
    public DenseMatrix[] Blocks { get; } = Array.ConvertAll(sdp.BlockSizes, size => new DenseMatrix(size, size));

    public double[] Free { get; } = new double[sdp.Cost.Length];

    /// <summary>λ, with the sign for which bᵀλ bounds the minimum from below.</summary>
    public double[] Multipliers { get; } = new double[sdp.RightSide.Length];

    /// <summary>Adds an entry of X as an SDPA file numbers it, where the last block holds the free variables.</summary>
    /// <exception cref="FormatException">The programme has no such entry.</exception>
    public void Add(int block, int row, int column, double value)
    {
        var split = block == Blocks.Length + 1 && row == column;
        var order = split ? 2 * Free.Length : block >= 1 && block <= Blocks.Length ? Blocks[block - 1].Rows : 0;
        if (Math.Min(row, column) < 1 || Math.Max(row, column) > order)
        {
            throw new FormatException("an entry lies outside the programme's blocks");
        }

        if (split)
        {
            Free[(row - 1) % Free.Length] += row <= Free.Length ? value : -value;
        }
        else
        {
            Blocks[block - 1][Math.Min(row, column) - 1, Math.Max(row, column) - 1] = value;
        }
    }

    /// <summary>The solution, with the solver's claim lowered to what the point bears out.</summary>
    public SdpSolution Judge(SolverStatus claim, int iterations, SolverSettings settings)
    {
        var factors = Array.ConvertAll(Blocks, Factor);
        var rest = (double[])sdp.RightSide.Clone();
        foreach (var (equation, block, row, column, value) in sdp.Entries)
        {
            rest[equation] -= (row == column ? 1 : 2) * value * Blocks[block][row, column];
        }

        foreach (var (equation, variable, value) in sdp.FreeEntries)
        {
            rest[equation] -= value * Free[variable];
        }

        var objective = Vectors.Dot(sdp.Cost, Free) + sdp.Traces.Sum(t => t.Value * Blocks[t.Block][t.Row, t.Row]);
        var gap = Math.Abs(objective - Vectors.Dot(sdp.RightSide, Multipliers)) / Math.Max(1, Math.Abs(objective + sdp.Offset));
        var residual = Vectors.MaxNorm(rest) / Math.Max(1, Vectors.MaxNorm(sdp.RightSide));
        var met = residual <= Leeway * settings.FeasibilityTolerance && gap <= Leeway * settings.GapTolerance;
        var status = !double.IsFinite(gap + residual) ? SolverStatus.Failed
            : claim == SolverStatus.Limit || (claim == SolverStatus.Optimal && met) ? claim
            : residual <= SdpSolution.UsableResidual ? SolverStatus.Inaccurate
            : SolverStatus.Failed;
        return status == SolverStatus.Failed
            ? new(status, iterations) { Message = "its last point does not meet the constraints" }
            : new(status, iterations, new(Free, factors, gap, residual));
    }

    // Negative eigenvalues are cut off, and the block becomes what its factor gives, so the residual pays for them.
    private static DenseMatrix Factor(DenseMatrix block)
    {
        var (values, factor) = (new double[block.Rows], new DenseMatrix(block.Rows, block.Rows));
        block.MirrorUpper();
        var converged = new SymmetricEigen(block.Rows).TryDecompose(block, values, factor);
        for (var i = 0; i < values.Length; i++)
        {
            Vectors.Scale(converged ? Math.Sqrt(Math.Max(0, values[i])) : double.NaN, factor.Row(i));
        }

        Product.Symmetric(factor, block, Workers.Serial);
        return factor;
    }
}
