using System.Runtime.CompilerServices;
using Obsynth.Kernels;

namespace Obsynth.Solvers.Embedded;

/// <summary>
/// One semidefinite block, held only as its Nesterov–Todd scaling: X = SᵀΛS and Z = S⁻¹ΛS⁻ᵀ with Λ diagonal. Steps
/// are formed in the scaled space, where both are Λ, so neither X nor Z is ever formed or inverted.
/// </summary>
internal sealed class GramBlock
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    // How far from its target an eigenvalue of XZ may be, as a factor, before it is recentred.
    private const double Spread = 4;

    private readonly int order;
    private readonly SampledBasis basis;
    private readonly Workers workers;
    private readonly SymmetricEigen eigen;
    private readonly double[] spectrum, factors, pointWork;
    private readonly DenseMatrix weight, scaled, scaledByPoint, wide;
    private readonly DenseMatrix scaling, metric, primalStep, dualStep, first, second, kept, oldPrimal, oldDual;

    /// <param name="basis">P.</param>
    /// <param name="weight">One row: the block's weight at each point.</param>
    /// <param name="scaled">Where to keep Q = S P.</param>
    /// <param name="workers">The threads.</param>
    public GramBlock(SampledBasis basis, DenseMatrix weight, DenseMatrix scaled, Workers workers)
    {
        (this.basis, this.weight, this.scaled, this.workers, order) = (basis, weight, scaled, workers, scaled.Rows);
        (spectrum, factors, eigen) = (new double[order], new double[order], new(order));
        (scaledByPoint, wide) = (new(scaled.Columns, order), new(order, scaled.Columns));
        (pointWork, Image) = (new double[scaled.Columns], new double[scaled.Columns]);
        var squares = new DenseMatrix(9 * order, order);
        DenseMatrix Square(int index) => squares.RowRange(index * order, order);
        (scaling, metric, primalStep, dualStep) = (Square(0), Square(1), Square(2), Square(3));
        (first, second, kept) = (Square(4), Square(5), Square(6));
        (oldPrimal, oldDual) = (Square(7), Square(8));
    }

    /// <summary>The block's part of the equations: A(X) after a move, and A(ΔX) after a change to the step.</summary>
    public double[] Image { get; }

    /// <summary>⟨X, Z⟩.</summary>
    public double Complementarity => Vectors.Dot(spectrum, spectrum);

    /// <summary>The trace of X.</summary>
    public double Trace { get; private set; }

    /// <summary>What <see cref="MeasureStep"/> found.</summary>
    public StepReach Reach { get; private set; }

    /// <summary>Starts from multiples of the identity.</summary>
    public void Start(double primal, double dual)
    {
        Array.Fill(spectrum, Math.Sqrt(primal * dual));
        scaling.SetIdentity(Math.Pow(primal / dual, 0.25));
        Rescale();
    }

    /// <summary>
    /// Sets a step that meets the linearised conditions XZ = target · I and ΔZ = shortfall · I, before the
    /// equations have their say. The last step supplies a term of second order, times <paramref name="correct"/>.
    /// </summary>
    [MethodImpl(Hot)]
    public void Aim(double target, double shortfall, double correct)
    {
        if (correct > 0)
        {
            Product.Multiply(primalStep, dualStep, first, workers);
        }

        for (var i = 0; i < order; i++)
        {
            Span<double> dx = primalStep.Row(i), dz = dualStep.Row(i), unit = metric.Row(i);
            for (var j = 0; j < order; j++)
            {
                dz[j] = shortfall * unit[j];
                dx[j] =
                    (correct > 0 ? -correct * (first[i, j] + first[j, i]) / (spectrum[i] + spectrum[j]) : 0) - dz[j];
            }

            dx[i] += target / spectrum[i] - spectrum[i];
        }

        Map(primalStep);
    }

    /// <summary>
    /// Gondzio's corrector. It adds to ΔX what would bring the eigenvalues of XZ, after steps of these lengths, to
    /// within a factor of the target.
    /// </summary>
    [MethodImpl(Hot)]
    public void Recentre(double primal, double dual, double target)
    {
        primalStep.CopyTo(oldPrimal);
        dualStep.CopyTo(oldDual);
        Product.Multiply(primalStep, dualStep, second, workers, scale: primal * dual);
        for (var i = 0; i < order; i++)
        {
            Span<double> product = first.Row(i), dx = primalStep.Row(i), dz = dualStep.Row(i);
            for (var j = 0; j < order; j++)
            {
                var linear = (spectrum[i] + spectrum[j]) * (primal * dx[j] + dual * dz[j]);
                product[j] = (linear + second[i, j] + second[j, i]) / 2;
            }

            product[i] += spectrum[i] * spectrum[i];
        }

        if (eigen.TryDecompose(first, factors, second))
        {
            var scaledVectors = wide.ColumnRange(0, order);
            second.CopyTo(scaledVectors);
            for (var i = 0; i < order; i++)
            {
                var wanted = Math.Clamp(factors[i], target / Spread, target * Spread);
                Vectors.Scale(Math.Max(wanted - factors[i], -target * Spread), scaledVectors.Row(i));
            }

            Product.Multiply(
                second, scaledVectors, first, workers, ProductForm.TransposeLeft | ProductForm.UpperResult);
            first.MirrorUpper();
            for (var i = 0; i < order; i++)
            {
                for (var j = 0; j < order; j++)
                {
                    primalStep[i, j] += 2 * first[i, j] / (spectrum[i] + spectrum[j]);
                }
            }
        }

        Map(primalStep);
    }

    /// <summary>Goes back to the step as it was before <see cref="Recentre"/>.</summary>
    public void Undo()
    {
        oldPrimal.CopyTo(primalStep);
        oldDual.CopyTo(dualStep);
    }

    /// <summary>Follows a change in the multipliers of the equations: ΔX gains A*(change), and ΔZ loses it.</summary>
    [MethodImpl(Hot)]
    public void Follow(double[] change, bool map)
    {
        Adjoint(change);
        for (var i = 0; i < order; i++)
        {
            Vectors.AddScaled(1, second.Row(i), primalStep.Row(i));
            Vectors.AddScaled(-1, second.Row(i), dualStep.Row(i));
        }

        if (map)
        {
            Map(primalStep);
        }
    }

    /// <summary>Leaves in <see cref="Image"/> what following a change would add to A(ΔX).</summary>
    public void Try(double[] change)
    {
        Adjoint(change);
        Map(second);
    }

    [MethodImpl(Hot)]
    public void MeasureStep()
    {
        double alongPrimal = 0, alongDual = 0, alongBoth = 0;
        for (var i = 0; i < order; i++)
        {
            factors[i] = 1 / Math.Sqrt(spectrum[i]);
            alongPrimal += spectrum[i] * primalStep[i, i];
            alongDual += spectrum[i] * dualStep[i, i];
            alongBoth += Vectors.Dot(primalStep.Row(i), dualStep.Row(i));
        }

        Reach = new(Longest(primalStep), Longest(dualStep), alongPrimal, alongDual, alongBoth);
    }

    /// <summary>Moves along the step and finds the new scaling. False if rounding has lost definiteness.</summary>
    [MethodImpl(Hot)]
    public bool TryMove(double primal, double dual)
    {
        for (var i = 0; i < order; i++)
        {
            Vectors.Scale(primal, primalStep.Row(i));
            Vectors.Scale(dual, dualStep.Row(i));
            primalStep[i, i] += spectrum[i];
            dualStep[i, i] += spectrum[i];
        }

        // With the new X = UᵀU and U Z Uᵀ = EᵀΛ²E, the scaling gains the factor Λ^(-1/2) E U.
        var root = primalStep;
        if (!Cholesky.TryFactor(root, workers))
        {
            return false;
        }

        for (var i = 1; i < order; i++)
        {
            root.Row(i)[..i].Clear();
        }

        Product.Multiply(root, dualStep, first, workers, ProductForm.UpperLeft);
        first.TransposeTo(second);
        Product.Multiply(root, second, first, workers, ProductForm.UpperLeft | ProductForm.UpperResult);
        first.MirrorUpper();
        if (!eigen.TryDecompose(first, spectrum, second))
        {
            return false;
        }

        for (var i = 0; i < order; i++)
        {
            if (!(spectrum[i] > 0))
            {
                return false;
            }

            spectrum[i] = Math.Sqrt(spectrum[i]);
            Vectors.Scale(1 / Math.Sqrt(spectrum[i]), second.Row(i));
        }

        Product.Multiply(root, scaling, first, workers, ProductForm.UpperLeft);
        Product.Multiply(second, first, scaling, workers);
        Rescale();
        return true;
    }

    /// <summary>Remembers X, as the best so far.</summary>
    public void Keep()
    {
        scaling.CopyTo(kept);
        for (var i = 0; i < order; i++)
        {
            Vectors.Scale(Math.Sqrt(spectrum[i]), kept.Row(i));
        }
    }

    /// <summary>R with RᵀR the remembered X, in the caller's basis. It works after cancellation too.</summary>
    public DenseMatrix KeptFactor()
    {
        var factor = new DenseMatrix(order, order);
        Product.Multiply(kept, basis.Coefficients, factor, Workers.Serial);
        return factor;
    }

    [MethodImpl(Hot)]
    private void Rescale()
    {
        Product.Multiply(scaling, basis.Values, scaled, workers);
        scaled.TransposeTo(scaledByPoint);
        scaling.TransposeTo(first);
        Product.Multiply(scaling, first, metric, workers, ProductForm.UpperResult);
        metric.MirrorUpper();
        Array.Clear(Image);
        Trace = 0;
        for (var i = 0; i < order; i++)
        {
            Vectors.AddProducts(spectrum[i], scaled.Row(i), scaled.Row(i), Image);
            Trace += spectrum[i] * metric[i, i];
        }

        Vectors.Multiply(Image, weight.Row(0), Image);
    }

    // Leaves A*(change) = Q diag(w ∘ change) Qᵀ in the second work matrix.
    [MethodImpl(Hot)]
    private void Adjoint(double[] change)
    {
        Vectors.Multiply(weight.Row(0), change, pointWork);
        for (var i = 0; i < order; i++)
        {
            Vectors.Multiply(pointWork, scaled.Row(i), wide.Row(i));
        }

        Product.Multiply(wide, scaledByPoint, second, workers, ProductForm.UpperResult);
        second.MirrorUpper();
    }

    // A quadratic form needs only one triangle of its matrix, with the diagonal halved and the result doubled.
    [MethodImpl(Hot)]
    private void Map(DenseMatrix symmetric)
    {
        for (var i = 0; i < order; i++)
        {
            var row = first.Row(i);
            row[..i].Clear();
            symmetric.Row(i)[i..].CopyTo(row[i..]);
            row[i] /= 2;
        }

        Product.Multiply(first, scaled, wide, workers, ProductForm.UpperLeft);
        Array.Clear(Image);
        for (var i = 0; i < order; i++)
        {
            Vectors.AddProducts(2, wide.Row(i), scaled.Row(i), Image);
        }

        Vectors.Multiply(Image, weight.Row(0), Image);
    }

    [MethodImpl(Hot)]
    private double Longest(DenseMatrix step)
    {
        for (var i = 0; i < order; i++)
        {
            Vectors.Multiply(factors, step.Row(i), first.Row(i));
            Vectors.Scale(factors[i], first.Row(i));
        }

        return -1 / eigen.Least(first, -1 / StepReach.Far);
    }
}
