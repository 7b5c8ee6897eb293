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
        var bound = Vectors.Dot(sdp.RightSide, Multipliers);
        var gap = Math.Abs(objective - bound) / Math.Max(1, Math.Abs(objective + sdp.Offset));
        var residual = Vectors.MaxNorm(rest) / Math.Max(1, Vectors.MaxNorm(sdp.RightSide));
        var met = residual <= Leeway * settings.FeasibilityTolerance && gap <= Leeway * settings.GapTolerance;
        if (claim == SolverStatus.Inaccurate && Divergence(objective, residual) is { } finding)
        {
            return new(finding, iterations);
        }

        var status = !double.IsFinite(gap + residual) ? SolverStatus.Failed
            : claim == SolverStatus.Limit || (claim == SolverStatus.Optimal && met) ? claim
            : SdpSolution.IsUsable(gap, residual) ? SolverStatus.Inaccurate
            : SolverStatus.Failed;
        return status == SolverStatus.Failed
            ? new(status, iterations) { Message = "its last point does not meet the constraints" }
            : new(status, iterations, new(Free, factors, gap, residual));
    }

    /// <summary>A solver may give up at a point that already shows that there is no optimum.</summary>
    private SolverStatus? Divergence(double objective, double residual)
    {
        var (costSize, rightSize) = (Vectors.MaxNorm(sdp.Cost), Math.Max(1, Vectors.MaxNorm(sdp.RightSide)));
        if (costSize > 0 && -objective > SdpSolution.Convincing * costSize * rightSize * (1 + residual))
        {
            return SolverStatus.Unbounded;
        }

        // Farkas: no point is feasible if bᵀλ is positive, Fᵀλ is zero, and −A*(λ) is positive semidefinite.
        var (slack, tilt) = (Array.ConvertAll(sdp.BlockSizes, n => new DenseMatrix(n, n)), new double[Free.Length]);
        foreach (var (equation, block, row, column, value) in sdp.Entries)
        {
            slack[block][column, row] = slack[block][row, column] -= value * Multipliers[equation];
        }

        foreach (var (equation, variable, value) in sdp.FreeEntries)
        {
            tilt[variable] += value * Multipliers[equation];
        }

        var flaw = slack.Select(z => -new SymmetricEigen(z.Rows).Least(z, 0)).Append(Vectors.MaxNorm(tilt)).Max();
        var size = rightSize * (flaw + 1e-14 * Vectors.MaxNorm(Multipliers));
        return residual > SdpSolution.SmallResidual
            && Vectors.Dot(sdp.RightSide, Multipliers) > SdpSolution.Convincing * size
            ? SolverStatus.Infeasible
            : null;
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
