using System.Runtime.CompilerServices;

namespace Obsynth.Kernels;

/// <summary>The variants of <see cref="Product.Multiply"/>.</summary>
[Flags]
internal enum ProductForm
{
    Plain = 0,

    /// <summary>The left factor is the transpose of the matrix given.</summary>
    TransposeLeft = 1,

    /// <summary>The product is added to the result, and does not replace it.</summary>
    Add = 2,

    /// <summary>Only the result's upper triangle is wanted. Entries below it are left undefined.</summary>
    UpperResult = 4,

    /// <summary>The left factor is square and holds zeros below its diagonal.</summary>
    UpperLeft = 8,
}

/// <summary>The matrix product, and with it the symmetric product.</summary>
internal static unsafe class Product
{
    // With fewer rows than this, a packed copy of the right factor is not used often enough to pay for itself.
    private const int RowsWorthPacking = 40;

    /// <summary>c = scale · a b, in the given form. The result must not overlap a factor.</summary>
    public static void Multiply(
        DenseMatrix a, DenseMatrix b, DenseMatrix c, Workers workers, ProductForm form = default, double scale = 1)
    {
        var (rows, depth) = (form & ProductForm.TransposeLeft) != 0 ? (a.Columns, a.Rows) : (a.Rows, a.Columns);
        if (rows != c.Rows || depth != b.Rows || b.Columns != c.Columns)
        {
            throw new ArgumentException("The sizes of the matrices do not match.");
        }

        if (workers.Shares(2.0 * rows * depth * c.Columns))
        {
            Share(a, b, c, workers, form, scale);
        }
        else
        {
            MultiplyHere(a, b, c, workers, form, scale);
        }
    }

    /// <summary>The upper triangle of c = scale · aᵀa, plus the old c if <paramref name="add"/>.</summary>
    public static void Symmetric(DenseMatrix a, DenseMatrix c, Workers workers, bool add = false, double scale = 1) =>
        Multiply(
            a, a, c, workers, ProductForm.TransposeLeft | ProductForm.UpperResult | (add ? ProductForm.Add : 0), scale);

    /// <summary>As <see cref="Multiply"/>, on the calling thread alone.</summary>
    public static void MultiplyHere(
        DenseMatrix a, DenseMatrix b, DenseMatrix c, Workers workers, ProductForm form, double scale)
    {
        var width = Panels.Width(c.Columns, Math.Min(b.Rows, Panels.Depth), 1, workers.Kernel);
        for (var first = 0; first < c.Columns; first += width)
        {
            Panel(a, b, c, first, Math.Min(width, c.Columns - first), workers, form, scale);
        }
    }

    // From the right, where a triangle's panels are tallest, so that the short ones even out the threads' loads.
    private static void Share(
        DenseMatrix a, DenseMatrix b, DenseMatrix c, Workers workers, ProductForm form, double scale)
    {
        var shares = (form & ProductForm.UpperResult) != 0 ? 2 * workers.Count : workers.Count;
        var width = Panels.Width(c.Columns, Math.Min(b.Rows, Panels.Depth), shares, workers.Kernel);
        var count = Panels.Count(c.Columns, width);
        workers.For(count, index =>
        {
            var first = (count - 1 - index) * width;
            Panel(a, b, c, first, Math.Min(width, c.Columns - first), workers, form, scale);
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private static void Panel(
        DenseMatrix a, DenseMatrix b, DenseMatrix c, int first, int columns, Workers workers, ProductForm form,
        double scale)
    {
        var kernel = workers.Kernel;
        int height = kernel.Height, width = kernel.Width;
        bool transposed = (form & ProductForm.TransposeLeft) != 0, upper = (form & ProductForm.UpperResult) != 0;
        var rows = upper ? Math.Min(c.Rows, first + columns) : c.Rows;
        var packsRight = rows >= RowsWorthPacking && b.Stride > 4 * width;
        var packsLeft = transposed && columns > 2 * width;
        fixed (double* left = a, right = b, result = c, tile = Panels.Buffer())
        {
            double* slivers = tile + TileKernel.Capacity, strips = slivers + Panels.BandRows * Panels.Depth;
            for (var start = 0; start == 0 || start < b.Rows; start += Panels.Depth)
            {
                var depth = Math.Min(Panels.Depth, b.Rows - start);
                var slab = right + (nint)start * b.Stride + first;
                kernel.PackStrips(slab, b.Stride, depth, packsRight ? columns : 0, strips);
                var factors = new TileFactors { BStep = packsRight ? width : b.Stride };
                (factors.RowStep, factors.DepthStep) = transposed ? (1, packsLeft ? height : a.Stride) : (a.Stride, 1);
                var add = start > 0 || (form & ProductForm.Add) != 0;
                for (var top = 0; top < rows; top += Panels.BandRows)
                {
                    workers.ThrowIfCancelled();
                    var bottom = Math.Min(rows, top + Panels.BandRows);
                    var band = left + (transposed ? (nint)start * a.Stride + top : (nint)top * a.Stride + start);
                    kernel.PackSlivers(band, a.Stride, packsLeft ? depth : 0, bottom - top, slivers);
                    for (var j = 0; j < columns; j += width)
                    {
                        var tileColumns = Math.Min(width, columns - j);
                        var end = upper ? Math.Min(bottom, first + j + width) : bottom;
                        for (var i = top; i < end; i += height)
                        {
                            var zeros = (form & ProductForm.UpperLeft) != 0 ? Math.Clamp(i - start, 0, depth) : 0;
                            factors.Depth = depth - zeros;
                            factors.A = (packsLeft ? slivers + (i - top) * depth : band + (i - top) * factors.RowStep)
                                + zeros * factors.DepthStep;
                            factors.B = (packsRight ? strips + j * depth : slab + j) + zeros * factors.BStep;
                            var tileRows = Math.Min(height, bottom - i);
                            kernel.Multiply(factors, tileRows, tileColumns, tile);
                            var target = result + (nint)i * c.Stride + first + j;
                            kernel.Store(tile, scale, add, target, c.Stride, tileRows, tileColumns);
                        }
                    }
                }
            }
        }
    }
}
