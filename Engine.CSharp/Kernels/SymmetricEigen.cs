using System.Runtime.CompilerServices;

namespace Obsynth.Kernels;

/// <summary>
/// Eigenvalues of symmetric matrices of one order, through their tridiagonal form. Not for shared use.
/// </summary>
internal sealed class SymmetricEigen(int order)
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    private const double Roundoff = 1.2e-16;
    private const int MostSweeps = 60;

    private readonly double[] diagonal = new double[order];
    private readonly double[] beside = new double[order];
    private readonly double[] work = new double[order];

    /// <summary>
    /// Finds a = Eᵀ diag(values) E, with the eigenvectors as the rows of E, in no particular order. It destroys a.
    /// </summary>
    /// <returns>False if the iteration did not converge, as when an entry is not finite.</returns>
    [MethodImpl(Hot)]
    public bool TryDecompose(DenseMatrix a, Span<double> values, DenseMatrix vectors)
    {
        Tridiagonalise(a);
        vectors.SetIdentity();
        for (var k = order - 3; k >= 0; k--)
        {
            var reflector = a.Row(k)[(k + 1)..];
            for (var i = k + 1; i < order; i++)
            {
                var row = vectors.Row(i)[(k + 1)..];
                Vectors.AddScaled(-Vectors.Dot(row, reflector), reflector, row);
            }
        }

        var converged = Diagonalise(vectors);
        diagonal.CopyTo(values);
        return converged;
    }

    /// <summary>
    /// The least eigenvalue or <paramref name="cap"/>, whichever is less, erring low by up to 0.1%. It destroys a.
    /// </summary>
    [MethodImpl(Hot)]
    public double Least(DenseMatrix a, double cap)
    {
        Tridiagonalise(a);
        if (AllAbove(cap))
        {
            return cap;
        }

        double low = cap, high = cap;
        for (var i = 0; i < order; i++)
        {
            low = Math.Min(low, diagonal[i] - Math.Abs(beside[i]) - (i > 0 ? Math.Abs(beside[i - 1]) : 0));
            high = Math.Min(high, diagonal[i]);
        }

        for (var step = 0; step < MostSweeps && high - low > 1e-3 * Math.Abs(low); step++)
        {
            var middle = (low + high) / 2;
            (low, high) = AllAbove(middle) ? (middle, high) : (low, middle);
        }

        return low;
    }

    // Sylvester's law of inertia: the shifted matrix is positive definite exactly when all its pivots are positive.
    [MethodImpl(Hot)]
    private bool AllAbove(double shift)
    {
        var pivot = diagonal[0] - shift;
        for (var i = 1; i < order && pivot > 0; i++)
        {
            pivot = diagonal[i] - shift - beside[i - 1] * beside[i - 1] / pivot;
        }

        return pivot > 0;
    }

    // Row k is left holding the vector v of its Householder reflection I − v vᵀ.
    [MethodImpl(Hot)]
    private void Tridiagonalise(DenseMatrix a)
    {
        for (var k = 0; k < order; k++)
        {
            diagonal[k] = a[k, k];
            var v = a.Row(k)[(k + 1)..];
            if (v.Length < 2)
            {
                beside[k] = v.IsEmpty ? 0 : v[0];
                continue;
            }

            var norm = Math.CopySign(Math.Sqrt(Vectors.Dot(v, v)), v[0]);
            beside[k] = -norm;
            v[0] += norm;
            Vectors.Scale(Math.Abs(norm) < 1e-150 ? 0 : 1 / Math.Sqrt(norm * v[0]), v);
            Reflect(a.Block(k + 1, k + 1, v.Length, v.Length), v);
        }
    }

    // (I − v vᵀ) A (I − v vᵀ) = A − v pᵀ − p vᵀ, where p = A v − (vᵀA v / 2) v.
    [MethodImpl(Hot)]
    private void Reflect(DenseMatrix a, ReadOnlySpan<double> v)
    {
        var p = work.AsSpan(0, v.Length);
        p.Clear();
        MatrixVector.AddTransposed(1, a, v, p, Workers.Serial);
        Vectors.AddScaled(-Vectors.Dot(p, v) / 2, v, p);
        for (var i = 0; i < v.Length; i++)
        {
            Vectors.AddScaled(-v[i], p, -p[i], v, a.Row(i));
        }
    }

    // The implicit QR iteration with Wilkinson's shift, which chases a bulge down each unreduced block.
    [MethodImpl(Hot)]
    private bool Diagonalise(DenseMatrix vectors)
    {
        double[] d = diagonal, e = beside;
        for (int last = order - 1, sweeps = 0; last > 0;)
        {
            var first = last;
            while (first > 0 && !(Math.Abs(e[first - 1]) <= Roundoff * (Math.Abs(d[first - 1]) + Math.Abs(d[first]))))
            {
                first--;
            }

            if (first == last)
            {
                (last, sweeps) = (last - 1, 0);
                continue;
            }

            if (++sweeps > MostSweeps)
            {
                return false;
            }

            double half = (d[last - 1] - d[last]) / 2, square = e[last - 1] * e[last - 1];
            var shift = d[last] - square / (half + Math.CopySign(Math.Sqrt(half * half + square), half));
            double x = d[first] - shift, bulge = e[first];
            for (var k = first; k < last; k++)
            {
                var length = Math.Sqrt(x * x + bulge * bulge);
                var (cos, sin) = length > 0 ? (x / length, -bulge / length) : (1, 0);
                if (k > first)
                {
                    e[k - 1] = length;
                }

                var mixed = sin * (d[k] - d[k + 1]) + 2 * cos * e[k];
                (d[k], d[k + 1]) = (d[k] - sin * mixed, d[k + 1] + sin * mixed);
                x = e[k] = cos * mixed - e[k];
                if (k + 1 < last)
                {
                    (bulge, e[k + 1]) = (-sin * e[k + 1], cos * e[k + 1]);
                }

                Vectors.Rotate(cos, sin, vectors.Row(k), vectors.Row(k + 1));
            }
        }

        return true;
    }
}
