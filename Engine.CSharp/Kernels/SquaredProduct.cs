using System.Runtime.CompilerServices;

namespace Obsynth.Kernels;

/// <summary>A sum of entrywise squares of symmetric products, with each entry of the result written once.</summary>
internal static unsafe class SquaredProduct
{
    /// <summary>
    /// The upper triangle of c = Σₛ (wₛ wₛᵀ) ∘ (QₛᵀQₛ) ∘ (QₛᵀQₛ). The Qₛ are stacked in <paramref name="stack"/>, with
    /// <paramref name="sizes"/>[s] rows each, and wₛ is row s of <paramref name="weights"/>.
    /// </summary>
    public static void Sum(DenseMatrix stack, int[] sizes, DenseMatrix weights, DenseMatrix c, Workers workers)
    {
        var flops = (double)c.Rows * c.Rows * stack.Rows;
        var width = Panels.Width(c.Columns, stack.Rows, workers.Shares(flops) ? 2 * workers.Count : 1, workers.Kernel);
        var count = Panels.Count(c.Columns, width);
        workers.For(count, index =>
        {
            var first = (count - 1 - index) * width;
            Panel(stack, sizes, weights, c, first, Math.Min(width, c.Columns - first), workers.Kernel);
        }, flops);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Panel(
        DenseMatrix stack, int[] sizes, DenseMatrix weights, DenseMatrix c, int first, int columns, TileKernel kernel)
    {
        int height = kernel.Height, width = kernel.Width, depth = stack.Rows, rows = first + columns;
        var space = 2 * TileKernel.Capacity + depth * height + (depth + sizes.Length) * (columns + width);
        fixed (double* q = stack, w = weights, result = c, tile = Panels.Buffer(space))
        {
            double* sum = tile + TileKernel.Capacity, sliver = sum + TileKernel.Capacity;
            double* strips = sliver + depth * height;
            var weightStrips = strips + depth * Panels.Count(columns, width) * width;
            for (var j = 0; j < columns; j += width)
            {
                kernel.PackStrip(q + first + j, stack.Stride, depth, columns - j, strips + j * depth);
                kernel.PackStrip(
                    w + first + j, weights.Stride, sizes.Length, columns - j, weightStrips + j * sizes.Length);
            }

            for (var i = 0; i < rows; i += height)
            {
                var tileRows = Math.Min(height, rows - i);
                kernel.PackSliver(q + i, stack.Stride, depth, sliver);
                for (var j = Math.Max(0, i - first) / width * width; j < columns; j += width)
                {
                    var tileColumns = Math.Min(width, columns - j);
                    var factors = new TileFactors { A = sliver, RowStep = 1, DepthStep = height, BStep = width };
                    factors.B = strips + j * depth;
                    new Span<double>(sum, height * width).Clear();
                    for (var s = 0; s < sizes.Length; s++)
                    {
                        factors.Depth = sizes[s];
                        kernel.Multiply(factors, tileRows, tileColumns, tile);
                        var columnWeights = weightStrips + j * sizes.Length + s * width;
                        kernel.AddSquares(tile, w + (nint)s * weights.Stride + i, columnWeights, tileRows, sum);
                        factors.A += sizes[s] * height;
                        factors.B += sizes[s] * width;
                    }

                    kernel.Store(
                        sum, 1, false, result + (nint)i * c.Stride + first + j, c.Stride, tileRows, tileColumns);
                }
            }
        }
    }
}
