using System.Runtime.CompilerServices;

namespace Obsynth.Kernels;

/// <summary>The factorisation A = UᵀU, in place in the upper triangle. Entries below it are left undefined.</summary>
internal static class Cholesky
{
    /// <summary>The diagonal entry of a row that was dropped. Solves then give its unknown the value zero.</summary>
    public const double Dropped = 1e100;

    private const int Unblocked = 24;

    /// <summary>Factors the whole matrix, and says whether it was positive definite.</summary>
    public static bool TryFactor(DenseMatrix a, Workers workers) => Eliminate(a, a.Rows, [], workers) == 0;

    /// <summary>
    /// Factors the first <paramref name="count"/> rows, and leaves their Schur complement in the rest. A row whose
    /// pivot is not above its entry in <paramref name="floors"/> (zero, if that is empty) is dropped.
    /// </summary>
    /// <returns>The number of rows dropped.</returns>
    public static int Eliminate(DenseMatrix a, int count, ReadOnlySpan<double> floors, Workers workers)
    {
        if (a.Rows <= Unblocked)
        {
            return EliminateByRows(a, count, floors);
        }

        var dropped = 0;
        var step = a.Rows > 4 * Panels.Depth ? Panels.Depth : a.Rows > Panels.Depth ? 4 * Unblocked : Unblocked;
        for (var start = 0; start < count; start += step)
        {
            var size = Math.Min(step, count - start);
            var (corner, rest) = (a.Block(start, start, size, size), a.Rows - start - size);
            dropped += Eliminate(corner, size, floors.IsEmpty ? floors : floors[start..], workers);
            if (rest > 0)
            {
                var beside = a.Block(start, start + size, size, rest);
                Triangular.SolveTransposed(corner, beside, workers);
                Product.Symmetric(
                    beside, a.Block(start + size, start + size, rest, rest), workers, add: true, scale: -1);
            }
        }

        return dropped;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int EliminateByRows(DenseMatrix a, int count, ReadOnlySpan<double> floors)
    {
        var dropped = 0;
        for (var i = 0; i < count; i++)
        {
            var row = a.Row(i);
            if (!(row[i] > (floors.IsEmpty ? 0 : floors[i])))
            {
                row[i..].Clear();
                row[i] = Dropped;
                dropped++;
                continue;
            }

            row[i] = Math.Sqrt(row[i]);
            Vectors.Scale(1 / row[i], row[(i + 1)..]);
            for (var k = i + 1; k < row.Length; k++)
            {
                Vectors.AddScaled(-row[k], row[k..], a.Row(k)[k..]);
            }
        }

        return dropped;
    }
}
