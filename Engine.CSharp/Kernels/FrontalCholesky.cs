using System.Runtime.CompilerServices;

namespace Obsynth.Kernels;

/// <summary>
/// Solves with a sparse matrix that is a sum of dense symmetric elements, each on its own list of unknowns, by the
/// multifrontal method. For a chain of elements, time and memory are linear in its length.
/// </summary>
internal sealed class FrontalCholesky
{
    private readonly int order;
    private readonly IReadOnlyList<FrontalElement> elements;
    private readonly Front[] fronts;
    private readonly bool[] dropped;
    private readonly double[] diagonal;

    /// <summary>Plans the elimination. The elements' values may change between factorisations.</summary>
    public FrontalCholesky(int order, IReadOnlyList<FrontalElement> elements)
    {
        (this.order, this.elements) = (order, elements);
        (dropped, diagonal) = (new bool[order], new double[order]);
        var all = elements.ToList();
        var position = new int[order];
        fronts = [.. EliminationPlan.For(order, [.. elements.Select(element => element.Unknowns)]).Select(step =>
        {
            for (var i = 0; i < step.Unknowns.Length; i++)
            {
                position[step.Unknowns[i]] = i;
            }

            var children = step.Children.Select(
                child => (all[child].Values, Array.ConvertAll(all[child].Unknowns, unknown => position[unknown])));
            var front = new Front(step.Unknowns, step.Pivots, [.. children]);
            var rest = step.Unknowns.Length - step.Pivots;
            all.Add(new(step.Unknowns[step.Pivots..], front.Values.Block(step.Pivots, step.Pivots, rest, rest)));
            return front;
        })];
    }

    /// <summary>
    /// Factors the sum, and from now on holds at zero each unknown that depends on the others: one whose pivot is
    /// below <paramref name="tolerance"/> times its diagonal entry.
    /// </summary>
    public void DropDependent(double tolerance, Workers workers)
    {
        Factor(0, tolerance, workers);
        foreach (var front in fronts)
        {
            for (var i = 0; i < front.Pivots; i++)
            {
                dropped[front.Unknowns[i]] = front.Values[i, i] == Cholesky.Dropped;
            }
        }
    }

    /// <summary>Factors the sum with its diagonal raised by a fraction, and says whether that was definite.</summary>
    public bool TryFactor(double regularisation, Workers workers) =>
        Factor(regularisation, 0, workers) == dropped.Count(isDropped => isDropped);

    /// <summary>x ← A⁻¹ x. Unknowns that are in no element become zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] x, Workers workers)
    {
        foreach (var front in fronts)
        {
            var local = front.Gather(x);
            Triangular.SolveTransposed(front.PivotRows, local, workers);
            front.Scatter(x);
        }

        for (var k = fronts.Length - 1; k >= 0; k--)
        {
            var front = fronts[k];
            var local = front.Gather(x);
            Triangular.Solve(front.PivotRows, local, workers);
            front.Scatter(x);
        }

        for (var i = 0; i < order; i++)
        {
            x[i] = dropped[i] || diagonal[i] == 0 ? 0 : x[i];
        }
    }

    /// <summary>The largest entry of A x − b.</summary>
    public double Mismatch(double[] x, double[] b)
    {
        var rest = (double[])b.Clone();
        foreach (var (unknowns, values) in elements)
        {
            var (local, image) = (new double[unknowns.Length], new double[unknowns.Length]);
            Vectors.Gather(x, unknowns, local);
            for (var i = 0; i < unknowns.Length; i++)
            {
                image[i] += Vectors.Dot(values.Row(i)[i..], local.AsSpan(i));
                Vectors.AddScaled(local[i], values.Row(i)[(i + 1)..], image.AsSpan(i + 1));
            }

            Vectors.ScatterAdd(-1, image, unknowns, rest);
        }

        return Vectors.MaxNorm(rest);
    }

    private int Factor(double regularisation, double tolerance, Workers workers)
    {
        Array.Clear(diagonal);
        foreach (var (unknowns, values) in elements)
        {
            for (var i = 0; i < unknowns.Length; i++)
            {
                diagonal[unknowns[i]] += values[i, i];
            }
        }

        var failures = 0;
        foreach (var front in fronts)
        {
            front.Assemble();
            var floors = front.Gather(diagonal);
            for (var i = 0; i < front.Pivots; i++)
            {
                front.Values[i, i] += regularisation * floors[i];
                floors[i] = dropped[front.Unknowns[i]] ? double.PositiveInfinity : tolerance * floors[i];
            }

            failures += Cholesky.Eliminate(front.Values, front.Pivots, floors, workers);
        }

        return failures;
    }

    private sealed class Front(int[] unknowns, int pivots, (DenseMatrix Values, int[] Places)[] children)
    {
        private readonly double[] local = new double[unknowns.Length];

        public int[] Unknowns => unknowns;

        public int Pivots => pivots;

        public DenseMatrix Values { get; } = new(unknowns.Length, unknowns.Length);

        public DenseMatrix PivotRows => Values.RowRange(0, pivots);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Assemble()
        {
            var sum = Values;
            sum.Clear();
            foreach (var (values, places) in children)
            {
                for (var i = 0; i < places.Length; i++)
                {
                    var row = values.Row(i);
                    for (var j = i; j < places.Length; j++)
                    {
                        sum[Math.Min(places[i], places[j]), Math.Max(places[i], places[j])] += row[j];
                    }
                }
            }
        }

        public Span<double> Gather(double[] x)
        {
            Vectors.Gather(x, unknowns, local);
            return local;
        }

        public void Scatter(double[] x)
        {
            for (var i = 0; i < unknowns.Length; i++)
            {
                x[unknowns[i]] = local[i];
            }
        }
    }
}

/// <summary>A dense symmetric matrix, held in its upper triangle, on some of the unknowns.</summary>
internal readonly record struct FrontalElement(int[] Unknowns, DenseMatrix Values);
