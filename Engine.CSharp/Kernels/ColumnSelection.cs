using System.Runtime.CompilerServices;

namespace Obsynth.Kernels;

/// <summary>Picks a well-conditioned square submatrix of a wide matrix, by elimination with column pivoting.</summary>
internal static class ColumnSelection
{
    /// <summary>The chosen columns, one for each row. It destroys the matrix.</summary>
    public static int[] Choose(DenseMatrix a, Workers workers)
    {
        var swaps = new int[a.Rows];
        for (var start = 0; start < a.Rows; start += Panels.Depth)
        {
            var size = Math.Min(Panels.Depth, a.Rows - start);
            Reduce(a, start, size, swaps, workers);
            Clear(a, start + size, a.Rows - start - size, start, size, swaps, workers);
        }

        var columns = Enumerable.Range(0, a.Columns).ToArray();
        for (var i = 0; i < swaps.Length; i++)
        {
            (columns[i], columns[swaps[i]]) = (columns[swaps[i]], columns[i]);
        }

        return columns[..a.Rows];
    }

    // Brings these rows to the form [I | X] of Gauss and Jordan, so that using them takes only a product.
    private static void Reduce(DenseMatrix a, int start, int size, int[] swaps, Workers workers)
    {
        if (size == 1)
        {
            var row = a.Row(start)[start..];
            var largest = Vectors.MaxNorm(row);
            var pivot = Math.Max(0, Math.Max(row.IndexOf(largest), row.IndexOf(-largest)));
            swaps[start] = start + pivot;
            (row[0], row[pivot]) = (row[pivot], row[0]);
            Vectors.Scale(largest > 0 ? 1 / row[0] : 0, row);
            return;
        }

        var half = size > 16 ? (size / 2 + 7) / 8 * 8 : size / 2;
        Reduce(a, start, half, swaps, workers);
        Clear(a, start + half, size - half, start, half, swaps, workers);
        Reduce(a, start + half, size - half, swaps, workers);
        Clear(a, start, half, start + half, size - half, swaps, workers);
    }

    // Eliminates the pivot columns of the reduced rows from the target rows.
    private static void Clear(DenseMatrix a, int target, int rows, int reduced, int size, int[] swaps, Workers workers)
    {
        Swap(a.RowRange(target, rows), swaps, reduced, size);
        var (next, rest) = (reduced + size, a.Columns - reduced - size);
        var (multipliers, pivotRows) = (a.Block(target, reduced, rows, size), a.Block(reduced, next, size, rest));
        Product.Multiply(multipliers, pivotRows, a.Block(target, next, rows, rest), workers, ProductForm.Add, -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Swap(DenseMatrix a, int[] swaps, int first, int count)
    {
        for (var i = 0; i < a.Rows; i++)
        {
            var row = a.Row(i);
            for (var k = first; k < first + count; k++)
            {
                (row[k], row[swaps[k]]) = (row[swaps[k]], row[k]);
            }
        }
    }
}
