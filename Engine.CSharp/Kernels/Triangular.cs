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

    /// <summary>x ← U⁻ᵀ x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SolveTransposed(DenseMatrix u, Span<double> x)
    {
        for (var i = 0; i < u.Rows; i++)
        {
            var row = u.Row(i);
            x[i] /= row[i];
            Vectors.AddScaled(-x[i], row[(i + 1)..], x[(i + 1)..]);
        }
    }

    /// <summary>x ← U⁻¹ x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(DenseMatrix u, Span<double> x)
    {
        for (var i = u.Rows - 1; i >= 0; i--)
        {
            var row = u.Row(i);
            x[i] = (x[i] - Vectors.Dot(row[(i + 1)..], x[(i + 1)..])) / row[i];
        }
    }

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
        fixed (double* triangle = u, right = b, tile = Panels.Buffer(2 * Panels.Entries))
        {
            double* sliver = tile + TileKernel.Capacity, strips = sliver + height * Panels.Depth;
            for (var j = 0; j < b.Columns; j += width)
            {
                kernel.PackStrip(right + j, b.Stride, order, b.Columns - j, strips + j * order);
            }

            for (var i = 0; i < order; i += height)
            {
                var rows = Math.Min(height, order - i);
                kernel.PackSliver(triangle + i, u.Stride, i + rows, sliver);
                var factors = new TileFactors { A = sliver, RowStep = 1, DepthStep = height, BStep = width, Depth = i };
                for (var j = 0; j < b.Columns; j += width)
                {
                    var columns = Math.Min(width, b.Columns - j);
                    factors.B = strips + j * order;
                    kernel.Multiply(factors, rows, columns, tile);
                    kernel.Substitute(tile, sliver + i * height, height, rows, factors.B + i * width);
                    kernel.Store(factors.B + i * width, 1, false, right + (nint)i * b.Stride + j, b.Stride, rows, columns);
                }
            }
        }
    }
}
