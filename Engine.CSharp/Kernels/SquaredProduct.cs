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
        var band = Panels.Band(depth, kernel);
        var space = TileKernel.Capacity + band * (width + depth) + (depth + sizes.Length) * (columns + width);
        fixed (double* q = stack, w = weights, result = c, tile = Panels.Buffer(space))
        {
            double* sums = tile + TileKernel.Capacity, slivers = sums + band * width, strips = slivers + band * depth;
            var weightStrips = strips + depth * Panels.Count(columns, width) * width;
            kernel.PackStrips(q + first, stack.Stride, depth, columns, strips);
            kernel.PackStrips(w + first, weights.Stride, sizes.Length, columns, weightStrips);
            var factors = new TileFactors { RowStep = 1, DepthStep = height, BStep = width };
            for (var top = 0; top < rows; top += band)
            {
                kernel.PackSlivers(q + top, stack.Stride, depth, Math.Min(band, rows - top), slivers);
                for (var j = Math.Max(0, top - first) / width * width; j < columns; j += width)
                {
                    var tileColumns = Math.Min(width, columns - j);
                    var count = Math.Min(band, first + j + tileColumns - top);
                    new Span<double>(sums, count * width).Clear();
                    for (int s = 0, done = 0; s < sizes.Length; done += sizes[s++])
                    {
                        double* rowWeights = w + (nint)s * weights.Stride + top;
                        double* columnWeights = weightStrips + j * sizes.Length + s * width;
                        factors.Depth = sizes[s];
                        factors.B = strips + j * depth + done * width;
                        for (var i = 0; i < count; i += height)
                        {
                            var tileRows = Math.Min(height, count - i);
                            factors.A = slivers + i * depth + done * height;
                            kernel.Multiply(factors, tileRows, tileColumns, tile);
                            kernel.AddSquares(tile, rowWeights + i, columnWeights, tileRows, sums + i * width);
                        }
                    }

                    var target = result + (nint)top * c.Stride + first + j;
                    kernel.Store(sums, 1, false, target, c.Stride, count, tileColumns);
                }
            }
        }
    }
}
