using Obsynth.Kernels;

namespace Obsynth.Solvers.Embedded;

/// <summary>
/// A primal-dual point and its Newton step. The primal is min cᵀy + ε tr X with A(X) + F y = b, and the dual is
/// max bᵀλ with A*(λ) + Z = ε I and Fᵀλ = c. Sums over cones are taken in one order, so results repeat exactly.
/// </summary>
internal sealed class Iterate
{
    private const double DependentPivot = 1e-12, MostRegularisation = 1e-4;
    private const int MostCorrectors = 3;

    private readonly SampledSdp sdp;
    private readonly Workers workers;
    private readonly Cone[] cones, largestFirst;
    private readonly GramBlock[] blocks;
    private readonly FrontalCholesky coupling;
    private readonly ConjugateResidual krylov;
    private readonly double[] free, keptFree, freeStep, oldStep, freeResidual, change;
    private readonly double penalty, rightSize, costSize;
    private double regularisation;
    private bool factored;

    // The dual's residual ε I − Z − A*(λ) starts as a multiple of the identity, and each step only shrinks it.
    private double shortfall;

    public Iterate(SampledSdp sdp, double penalty, Workers workers)
    {
        (this.sdp, this.penalty, this.workers) = (sdp, penalty, workers);
        cones = new Cone[sdp.Cones.Count];
        var firsts = new int[cones.Length + 1];
        for (var k = 0; k < cones.Length; k++)
        {
            firsts[k + 1] = firsts[k] + sdp.Cones[k].RightSide.Length;
        }

        workers.For(cones.Length, k => cones[k] = new(sdp.Cones[k], firsts[k], workers));
        krylov = new(firsts[^1], firsts[^1] + sdp.Cost.Length);
        largestFirst = [.. cones.OrderByDescending(cone => cone.Cost.IterationFlops)];
        blocks = [.. cones.SelectMany(cone => cone.Blocks)];
        var count = sdp.Cost.Length;
        coupling = new(count, Array.ConvertAll(cones, cone => cone.Element));
        (free, keptFree, freeStep) = (new double[count], new double[count], new double[count]);
        (oldStep, freeResidual, change) = (new double[count], new double[count], new double[count]);
        rightSize = sdp.Cones.Aggregate(0.0, (size, cone) => Math.Max(size, Vectors.MaxNorm(cone.RightSide)));
        (rightSize, costSize) = (rightSize > 0 ? rightSize : 1, Vectors.MaxNorm(sdp.Cost) is > 0 and var c ? c : 1);
        Order = sdp.Cones.Sum(cone => cone.Bases.Sum(basis => basis.Values.Rows));
        Flops = cones.Sum(cone => cone.Cost.IterationFlops);
        Correctors = (int)Math.Min(
            MostCorrectors, cones.Sum(cone => cone.Cost.FactorFlops) / cones.Sum(cone => cone.Cost.StepFlops));
    }

    /// <summary>The sum of the blocks' orders.</summary>
    public int Order { get; }

    /// <summary>The work of one iteration.</summary>
    public double Flops { get; }

    /// <summary>How many further correctors are worth their cost, beside that of a factorisation.</summary>
    public int Correctors { get; }

    /// <summary>
    /// Whether the cost changes along a direction of y that changes no equation, which the first factorisation shows.
    /// The programme is then unbounded, if it is feasible.
    /// </summary>
    public bool HasFreeDescent { get; private set; }

    /// <summary>
    /// Goes to the point where X and Z are multiples of the identity, this many times the data's size.
    /// </summary>
    public void Start(double size)
    {
        var (primal, dual) = (size * rightSize / 2, size * costSize);
        (shortfall, regularisation) = (penalty - dual, 1e-15);
        Array.Clear(free);
        EachCone(cone => cone.Start(primal, dual));
    }

    /// <summary>Finds the residuals, which the next step needs.</summary>
    public Standing Measure()
    {
        EachCone(cone => cone.MeasurePoint(free));
        sdp.Cost.CopyTo(freeResidual, 0);
        AddShares(-1, freeResidual);
        double error = 0, bound = 0, residualCost = 0, multiplier = 0, complementarity = 0, trace = 0;
        foreach (var cone in cones)
        {
            (error, multiplier) = (Math.Max(error, cone.Error), Math.Max(multiplier, cone.LargestMultiplier));
            (bound, residualCost) = (bound + cone.DualObjective, residualCost + cone.ResidualCost);
        }

        foreach (var block in blocks)
        {
            (complementarity, trace) = (complementarity + block.Complementarity, trace + block.Trace);
        }

        var objective = Vectors.Dot(sdp.Cost, free) + penalty * trace;
        var dualError = Math.Max(Math.Abs(shortfall), Vectors.MaxNorm(freeResidual));
        var doubt = Math.Abs(shortfall * trace + Vectors.Dot(freeResidual, free)) + Math.Abs(residualCost);
        var size = Math.Max(1, Math.Abs(objective + sdp.Offset));
        return new(
            complementarity,
            size,
            Gap: (complementarity + doubt) / size,
            Residual: error / Math.Max(1, rightSize),
            DualResidual: dualError / Math.Max(1, costSize),
            Infeasibility: bound / rightSize / (costSize + dualError + 1e-14 * multiplier),
            Unboundedness: -objective / costSize / (rightSize + error));
    }

    /// <summary>Factors the Newton system at this point, and says whether that succeeded.</summary>
    public bool TryFactor()
    {
        EachCone(cone => cone.Factor());
        if (Array.Exists(cones, cone => cone.Broken))
        {
            return false;
        }

        if (!factored)
        {
            // Only at the start is the scaling so even that a small pivot means a dependent variable.
            coupling.DropDependent(DependentPivot, workers);
            sdp.Cost.CopyTo(change, 0);
            coupling.Solve(change, workers);
            HasFreeDescent = coupling.Mismatch(change, sdp.Cost) > 1e-5 * costSize;
            return factored = true;
        }

        while (regularisation <= MostRegularisation && !coupling.TryFactor(regularisation, workers))
        {
            regularisation *= 4;
        }

        return regularisation <= MostRegularisation;
    }

    /// <summary>Finds the Newton step towards XZ = target · I, and how far it can go.</summary>
    /// <param name="target">The product to aim for.</param>
    /// <param name="correct">
    /// How much of the last step's second-order term to cancel, taking it as a prediction.
    /// </param>
    /// <param name="residual">The step is refined until it leaves no more than this relative residual.</param>
    public StepReach Aim(double target, double correct, double residual)
    {
        Array.Clear(freeStep);
        EachCone(cone => cone.Aim(target, shortfall, correct));
        return Complete(residual);
    }

    /// <summary>Bends the step so that, at these lengths, it would end nearer the central path.</summary>
    public StepReach Recentre(double primal, double dual, double target, double residual)
    {
        freeStep.CopyTo(oldStep, 0);
        EachCone(cone =>
        {
            cone.Recentre(primal, dual, target);
            cone.MeasureStepError(freeStep);
        });
        return Complete(residual);
    }

    /// <summary>Goes back to the step as it was before <see cref="Recentre"/>.</summary>
    public void Undo()
    {
        oldStep.CopyTo(freeStep, 0);
        Array.ForEach(cones, cone => cone.Undo());
    }

    // Makes the step meet the equations, and measures it.
    private StepReach Complete(double residual)
    {
        var refines = double.IsFinite(residual);
        var allowed = residual * Math.Max(1, rightSize);
        bool FallsShort() => refines && cones.Max(cone => cone.Error) > allowed;

        Refine(refines);
        if (FallsShort())
        {
            Refine(measure: true);
        }

        if (FallsShort())
        {
            Polish(allowed);
        }

        EachCone(cone => cone.MeasureStep());
        var reach = StepReach.Unlimited;
        foreach (var block in blocks)
        {
            reach = reach.With(block.Reach);
        }

        return reach;
    }

    /// <summary>Moves along the step. If that fails, only the point last kept is still good.</summary>
    public bool TryMove(double primal, double dual)
    {
        Vectors.AddScaled(primal, freeStep, free);
        shortfall *= 1 - dual;
        EachCone(cone => cone.Move(primal, dual));
        return !Array.Exists(cones, cone => cone.Broken);
    }

    /// <summary>Remembers this point, as the best so far.</summary>
    public void Keep()
    {
        free.CopyTo(keptFree, 0);
        Array.ForEach(blocks, block => block.Keep());
    }

    public SdpPoint Kept(Standing standing) =>
        new(keptFree, Array.ConvertAll(blocks, block => block.KeptFactor()), standing.Gap, standing.Residual);

    // Solves for what the step still lacks: Σ FᵀH⁻¹F Δy = Σ FᵀH⁻¹h − g, and then Δλ = H⁻¹(h − F Δy) in each cone.
    private void Refine(bool measure)
    {
        Array.Clear(change);
        Vectors.AddScaled(-1, freeResidual, change);
        AddShares(1, change);
        SolveForFree();
        Vectors.AddScaled(1, change, freeStep);
        EachCone(cone =>
        {
            cone.Substitute(change);
            cone.Follow(measure);
            if (measure)
            {
                cone.MeasureStepError(freeStep);
            }
        });
    }

    // Near the optimum H is singular to rounding, and refinement stalls. The product through Q is still accurate.
    private void Polish(double allowed)
    {
        var (residual, solution) = (krylov.Residual, krylov.Solution);
        Array.ForEach(cones, cone => cone.AtPoints.CopyTo(residual.AsSpan(cone.Equations)));
        krylov.Solve((direction, image) =>
        {
            Array.ForEach(cones, cone => residual.AsSpan(cone.Equations).CopyTo(cone.AtPoints));
            Array.Clear(change);
            SolveForFree();
            change.CopyTo(direction, residual.Length);
            EachCone(cone =>
            {
                cone.Substitute(change);
                cone.AtPoints.CopyTo(direction.AsSpan(cone.Equations));
                cone.Try(image.AsSpan(cone.Equations));
            });
        }, allowed);
        Vectors.AddScaled(1, solution.AsSpan(residual.Length), freeStep);
        EachCone(cone =>
        {
            solution.AsSpan(cone.Equations).CopyTo(cone.AtPoints);
            cone.Follow(map: true);
            cone.MeasureStepError(freeStep);
        });
    }

    private void SolveForFree()
    {
        EachCone(cone => cone.Eliminate());
        AddShares(-1, change);
        coupling.Solve(change, workers);
    }

    private void AddShares(double scale, double[] sum)
    {
        foreach (var cone in cones)
        {
            Vectors.ScatterAdd(scale, cone.Share, cone.Unknowns, sum);
        }
    }

    private void EachCone(Action<Cone> task) => workers.For(cones.Length, k => task(largestFirst[k]), Flops / 8);
}
