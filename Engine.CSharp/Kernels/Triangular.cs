using System.Runtime.CompilerServices;

namespace Obsynth.Kernels;

/// <summary>Solves with an upper triangle U. Entries below the diagonal are never used.</summary>
internal static unsafe class Triangular
{
    /// <summary>b ← U⁻ᵀ b, for every column of b.</summary>
    public static void SolveTransposed(DenseMatrix u, DenseMatrix b, Workers workers)
    {
        var flops = (double)u.Rows * u.Rows * b.Columns;
        var width = Panels.Width(b.Columns, Panels.Depth, workers.Shares(flops) ? workers.Count : 1, workers.Kernel);
        workers.For(
            Panels.Count(b.Columns, width),
            index => SolvePanel(u, b.ColumnRange(index * width, Math.Min(width, b.Columns - index * width)), workers),
            flops);
    }

    /// <summary>
    /// x ← U⁻ᵀ x, for the triangle at the left of u. Where u has further columns G, the rest of x loses Gᵀ times that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SolveTransposed(DenseMatrix u, Span<double> x, Workers workers)
    {
        for (int start = 0, band = Band(u); start < u.Rows; start += band)
        {
            var end = Math.Min(u.Rows, start + band);
            for (var i = start; i < end; i++)
            {
                var row = u.Row(i);
                x[i] /= row[i];
                Vectors.AddScaled(-x[i], row[(i + 1)..end], x[(i + 1)..]);
            }

            MatrixVector.AddTransposed(
                -1, u.Block(start, end, end - start, u.Columns - end), x[start..], x[end..], workers);
        }
    }

    /// <summary>x ← U⁻¹ (x − G z), where u = [U G], and z is the rest of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(DenseMatrix u, Span<double> x, Workers workers)
    {
        for (int end = u.Rows, band = Band(u); end > 0; end -= band)
        {
            var start = Math.Max(0, end - band);
            MatrixVector.Add(-1, u.Block(start, end, end - start, u.Columns - end), x[end..], x[start..], workers);
            for (var i = end - 1; i >= start; i--)
            {
                var row = u.Row(i);
                x[i] = (x[i] - Vectors.Dot(row[(i + 1)..end], x[(i + 1)..])) / row[i];
            }
        }
    }

    // The rows solved at once: many where the product beside them is worth sharing out, and otherwise few.
    private static int Band(DenseMatrix u) => u.Columns > 1000 ? 128 : 8;

    private static void SolvePanel(DenseMatrix u, DenseMatrix b, Workers workers)
    {
        for (var start = 0; start < u.Rows; start += Panels.Depth)
        {
            var size = Math.Min(Panels.Depth, u.Rows - start);
            var (solved, rest) = (b.RowRange(start, size), u.Rows - start - size);
            Substitute(u.Block(start, start, size, size), solved, workers.Kernel);
            if (rest > 0)
            {
                var coupling = u.Block(start, start + size, size, rest);
                const ProductForm Form = ProductForm.TransposeLeft | ProductForm.Add;
                Product.MultiplyHere(coupling, solved, b.RowRange(start + size, rest), workers, Form, -1);
            }
        }
    }

    // The solved rows stay packed, so that all but a tile's own small triangle runs at the rate of a product.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Substitute(DenseMatrix u, DenseMatrix b, TileKernel kernel)
    {
        int height = kernel.Height, width = kernel.Width, order = u.Rows;
        fixed (double* triangle = u, right = b, tile = Panels.Buffer())
        {
            double* sliver = tile + TileKernel.Capacity, strips = sliver + height * Panels.Depth;
            kernel.PackStrips(right, b.Stride, order, b.Columns, strips);
            for (var i = 0; i < order; i += height)
            {
                var rows = Math.Min(height, order - i);
                kernel.PackSlivers(triangle + i, u.Stride, i + rows, rows, sliver);
                var factors = new TileFactors { A = sliver, RowStep = 1, DepthStep = height, BStep = width, Depth = i };
                for (var j = 0; j < b.Columns; j += width)
                {
                    var columns = Math.Min(width, b.Columns - j);
                    factors.B = strips + j * order;
                    kernel.Multiply(factors, rows, columns, tile);
                    kernel.Substitute(tile, sliver + i * height, height, rows, factors.B + i * width);
                    kernel.Store(
                        factors.B + i * width, 1, false, right + (nint)i * b.Stride + j, b.Stride, rows, columns);
                }
            }
        }
    }
}
