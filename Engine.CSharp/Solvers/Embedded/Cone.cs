using Obsynth.Kernels;

namespace Obsynth.Solvers.Embedded;

/// <summary>
/// One identity's blocks and multipliers λ, and its part of the Newton system H Δλ + F Δy = h, Fᵀ Δλ = g. It owns all
/// the memory that it works in, so cones run side by side.
/// </summary>
internal sealed class Cone
{
    private const double LeastRegularisation = 1e-15, MostRegularisation = 1e-6;

    private readonly SampledCone data;
    private readonly Workers workers;
    private readonly int points, unknowns;
    private readonly int[] sizes;
    private readonly double blockFlops;
    private readonly double[] multipliers, multiplierStep, oldStep, residual, work;
    private readonly DenseMatrix stack, system;
    private double regularisation;

    public Cone(SampledCone data, int firstEquation, Workers workers)
    {
        Equations = firstEquation..(firstEquation + data.RightSide.Length);
        (this.data, this.workers, points, unknowns) = (data, workers, data.RightSide.Length, data.Unknowns.Length);
        sizes = [.. data.Bases.Select(basis => basis.Values.Rows)];
        (stack, system) = (new(sizes.Sum(), points), new(points + unknowns, points + unknowns));
        (multipliers, multiplierStep) = (new double[points], new double[points]);
        (oldStep, residual, work) = (new double[points], new double[points], new double[points + unknowns]);
        Share = new double[unknowns];
        Blocks = new GramBlock[sizes.Length];
        for (int s = 0, row = 0; s < sizes.Length; row += sizes[s++])
        {
            Blocks[s] = new(data.Bases[s], data.Weights.RowRange(s, 1), stack.RowRange(row, sizes[s]), workers);
            blockFlops += ConeCost.BlockFlops(sizes[s], points) / 8;
        }

        Cost = new(points, unknowns, Array.ConvertAll(sizes, size => (double)size));
    }

    public GramBlock[] Blocks { get; }

    /// <summary>Where its equations lie among those of all cones.</summary>
    public Range Equations { get; }

    public ConeCost Cost { get; }

    public int[] Unknowns => data.Unknowns;

    /// <summary>This cone's term of a sum over the free variables, as the last call left it.</summary>
    public double[] Share { get; }

    /// <summary>The largest error in an equation, of the point or of the step, as the last call left it.</summary>
    public double Error { get; private set; }

    /// <summary>Fᵀ H⁻¹ F, once factored.</summary>
    public FrontalElement Element => new(Unknowns, system.Block(points, points, unknowns, unknowns));

    /// <summary>bᵀλ.</summary>
    public double DualObjective => Vectors.Dot(data.RightSide, multipliers);

    /// <summary>What the residual adds to the gap between the objectives.</summary>
    public double ResidualCost => Vectors.Dot(residual, multipliers);

    public double LargestMultiplier => Vectors.MaxNorm(multipliers);

    public bool Broken { get; private set; }

    /// <summary>The error in each equation after a measurement, which a solve turns into the change in λ.</summary>
    public Span<double> AtPoints => work.AsSpan(0, points);

    private Span<double> AtUnknowns => work.AsSpan(points);

    public void Start(double primal, double dual)
    {
        (regularisation, Broken) = (LeastRegularisation, false);
        Array.Clear(multipliers);
        EachBlock(block => block.Start(primal, dual));
    }

    /// <summary>Finds the residual b − A(X) − F y, and leaves Fᵀλ in <see cref="Share"/>.</summary>
    public void MeasurePoint(double[] free)
    {
        Subtract(data.RightSide, free, multipliers);
        AtPoints.CopyTo(residual);
    }

    /// <summary>Finds what the step leaves of the residual, and leaves FᵀΔλ in <see cref="Share"/>.</summary>
    public void MeasureStepError(double[] freeStep) => Subtract(residual, freeStep, multiplierStep);

    /// <summary>Factors H = UᵀU, with U⁻ᵀF beside it. Regularisation grows until that succeeds.</summary>
    public void Factor()
    {
        var corner = Element.Values;
        for (; regularisation <= MostRegularisation; regularisation *= 4)
        {
            SquaredProduct.Sum(stack, sizes, data.Weights, system.Block(0, 0, points, points), workers);
            for (var i = 0; i < points; i++)
            {
                system[i, i] *= 1 + regularisation;
            }

            workers.For(Panels.Count(points, Panels.Depth), CopyCoupling, 30.0 * points * unknowns);
            corner.Clear();
            if (Cholesky.Eliminate(system, points, [], workers) == 0)
            {
                for (var i = 0; i < unknowns; i++)
                {
                    Vectors.Scale(-1, corner.Row(i)[i..]);
                }

                return;
            }
        }

        Broken = true;
    }

    /// <summary>Begins a step with Δλ and Δy zero, and measures its error.</summary>
    public void Aim(double target, double shortfall, double correct)
    {
        Array.Clear(multiplierStep);
        Array.Clear(Share);
        EachBlock(block => block.Aim(target, shortfall, correct));
        SubtractImages(residual);
    }

    public void Recentre(double primal, double dual, double target)
    {
        multiplierStep.CopyTo(oldStep, 0);
        EachBlock(block => block.Recentre(primal, dual, target));
    }

    public void Undo()
    {
        oldStep.CopyTo(multiplierStep, 0);
        Array.ForEach(Blocks, block => block.Undo());
    }

    /// <summary>The first half of a solve for the step's error h. It leaves −Fᵀ H⁻¹ h in <see cref="Share"/>.</summary>
    public void Eliminate()
    {
        AtUnknowns.Clear();
        Triangular.SolveTransposed(system.RowRange(0, points), work, workers);
        AtUnknowns.CopyTo(Share);
    }

    /// <summary>
    /// The second half, once the change in y is known. It leaves the change in λ in <see cref="AtPoints"/>.
    /// </summary>
    public void Substitute(ReadOnlySpan<double> freeChange)
    {
        Vectors.Gather(freeChange, Unknowns, AtUnknowns);
        Triangular.Solve(system.RowRange(0, points), work, workers);
    }

    /// <summary>Adds that change to the step.</summary>
    public void Follow(bool map)
    {
        Vectors.AddScaled(1, AtPoints, multiplierStep);
        EachBlock(block => block.Follow(work, map));
    }

    /// <summary>Writes what the two changes would take off the step's error, and leaves the step as it is.</summary>
    public void Try(Span<double> image)
    {
        EachBlock(block => block.Try(work));
        image.Clear();
        MatrixVector.Add(1, data.Coupling, AtUnknowns, image, workers);
        foreach (var block in Blocks)
        {
            Vectors.AddScaled(1, block.Image, image);
        }
    }

    public void MeasureStep() => EachBlock(block => block.MeasureStep());

    public void Move(double primal, double dual)
    {
        Vectors.AddScaled(dual, multiplierStep, multipliers);
        EachBlock(block =>
        {
            if (!block.TryMove(primal, dual))
            {
                Broken = true;
            }
        });
    }

    private void CopyCoupling(int band)
    {
        var (first, rows) = (band * Panels.Depth, Math.Min(Panels.Depth, points - band * Panels.Depth));
        data.Coupling.RowRange(first, rows).CopyTo(system.Block(first, points, rows, unknowns));
    }

    private void Subtract(double[] wanted, double[] free, double[] dual)
    {
        SubtractImages(wanted);
        Vectors.Gather(free, Unknowns, AtUnknowns);
        MatrixVector.Add(-1, data.Coupling, AtUnknowns, AtPoints, workers);
        Error = Vectors.MaxNorm(AtPoints);
        Array.Clear(Share);
        MatrixVector.AddTransposed(1, data.Coupling, dual, Share, workers);
    }

    private void SubtractImages(double[] wanted)
    {
        wanted.CopyTo(work, 0);
        foreach (var block in Blocks)
        {
            Vectors.AddScaled(-1, block.Image, work);
        }
    }

    private void EachBlock(Action<GramBlock> task) => workers.For(Blocks.Length, s => task(Blocks[s]), blockFlops);
}
