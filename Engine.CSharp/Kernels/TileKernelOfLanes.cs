using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Obsynth.Kernels;

/// <summary>
/// The tile kernel, written once for every vector width: three vectors across, and four or eight rows.
/// </summary>
internal sealed unsafe class TileKernel<TLanes, TVector>() : TileKernel(Down, Across)
    where TLanes : struct, ILanes<TVector>
    where TVector : struct
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private static int Down
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLanes.ManyRegisters ? 8 : 4;
    }

    private static int Across
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => 3 * TLanes.Count;
    }

    [MethodImpl(Hot)]
    public override void Multiply(in TileFactors factors, int rows, int columns, double* tile)
    {
        if (columns > 2 * TLanes.Count)
        {
            Multiply<Three>(factors, rows - 1, tile);
        }
        else if (columns > TLanes.Count)
        {
            Multiply<Two>(factors, rows - 1, tile);
        }
        else
        {
            Multiply<One>(factors, rows - 1, tile);
        }
    }

    [MethodImpl(Hot)]
    public override void Store(double* tile, double scale, bool add, double* c, nint stride, int rows, int columns)
    {
        var factor = TLanes.Broadcast(scale);
        for (var i = 0; i < rows; i++, tile += Across, c += stride)
        {
            nint j = 0;
            for (; j + TLanes.Count <= columns; j += TLanes.Count)
            {
                var old = add ? TLanes.Load(c + j) : default;
                TLanes.Store(TLanes.MultiplyAdd(factor, TLanes.Load(tile + j), old), c + j);
            }

            for (; j < columns; j++)
            {
                c[j] = double.MultiplyAddEstimate(scale, tile[j], add ? c[j] : 0);
            }

            if (Sse.IsSupported)
            {
                // The next tile lies below, and takes long enough to compute for its entries to arrive.
                for (var ahead = 0; ahead < Across + 7; ahead += 8)
                {
                    Sse.Prefetch0(c + Down * stride + ahead);
                }
            }
        }
    }

    [MethodImpl(Hot)]
    public override void AddSquares(double* tile, double* rowWeights, double* columnWeights, int rows, double* sum)
    {
        for (nint j = 0; j < Across; j += TLanes.Count)
        {
            var columnWeight = TLanes.Load(columnWeights + j);
            for (nint i = 0, at = j; i < rows; i++, at += Across)
            {
                var entry = TLanes.Load(tile + at);
                var weight = TLanes.Multiply(columnWeight, TLanes.Broadcast(rowWeights[i]));
                TLanes.Store(
                    TLanes.MultiplyAdd(TLanes.Multiply(entry, entry), weight, TLanes.Load(sum + at)), sum + at);
            }
        }
    }

    [MethodImpl(Hot)]
    public override void Substitute(double* tile, double* u, nint stride, int rows, double* x)
    {
        for (nint i = 0; i < rows; i++)
        {
            var (s0, s1, s2) = Take(tile + i * Across);
            for (nint k = 0; k < i; k++)
            {
                var (x0, x1, x2) = Take(x + k * Across);
                Step<Three>(u[k * stride + i], x0, x1, x2, ref s0, ref s1, ref s2);
            }

            var (r0, r1, r2) = Take(x + i * Across);
            Step<Three>(-1, s0, s1, s2, ref r0, ref r1, ref r2);
            var inverse = TLanes.Broadcast(1 / u[i * stride + i]);
            Put(TLanes.Multiply(r0, inverse), TLanes.Multiply(r1, inverse), TLanes.Multiply(r2, inverse),
                x + i * Across);
        }
    }

    [MethodImpl(Hot)]
    public override void PackStrips(double* b, nint stride, int depth, int columns, double* strips)
    {
        // A few rows at a time, so that each is read straight through, and each strip is written in whole lines.
        for (var start = 0; start < depth; start += 8)
        {
            for (nint j = 0; j < columns; j += Across)
            {
                double* from = b + start * stride + j, to = strips + j * depth + start * Across;
                for (var k = Math.Min(8, depth - start); k > 0; k--, from += stride, to += Across)
                {
                    var second = columns - j > TLanes.Count ? TLanes.Load(from + TLanes.Count) : default;
                    var third = columns - j > 2 * TLanes.Count ? TLanes.Load(from + 2 * TLanes.Count) : default;
                    Put(TLanes.Load(from), second, third, to);
                }
            }
        }
    }

    [MethodImpl(Hot)]
    public override void PackSlivers(double* a, nint stride, int depth, int columns, double* slivers)
    {
        for (var k = 0; k < depth; k++, a += stride, slivers += Down)
        {
            for (nint first = 0; first < columns; first += Down)
            {
                for (var i = 0; i < Down; i += TLanes.Count)
                {
                    TLanes.Store(TLanes.Load(a + first + i), slivers + first * depth + i);
                }
            }
        }
    }

    // Rows past the last repeat it, so that nothing outside the factor is read.
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static void Multiply<TSpan>(in TileFactors factors, int last, double* tile)
        where TSpan : struct
    {
        TVector c00 = default, c01 = default, c02 = default;
        TVector c10 = default, c11 = default, c12 = default;
        TVector c20 = default, c21 = default, c22 = default;
        TVector c30 = default, c31 = default, c32 = default;
        TVector c40 = default, c41 = default, c42 = default;
        TVector c50 = default, c51 = default, c52 = default;
        TVector c60 = default, c61 = default, c62 = default;
        TVector c70 = default, c71 = default, c72 = default;
        nint step = factors.RowStep, depthStep = factors.DepthStep, bStep = factors.BStep;
        double* a0 = factors.A, a1 = a0 + Math.Min(1, last) * step, b = factors.B;
        double* a2 = a0 + Math.Min(2, last) * step, a3 = a0 + Math.Min(3, last) * step;
        double* a4 = a0 + Math.Min(4, last) * step, a5 = a0 + Math.Min(5, last) * step;
        double* a6 = a0 + Math.Min(6, last) * step, a7 = a0 + Math.Min(7, last) * step;
        for (nint k = 0, end = factors.Depth * depthStep; k < end; k += depthStep, b += bStep)
        {
            var b0 = TLanes.Load(b);
            var b1 = typeof(TSpan) != typeof(One) ? TLanes.Load(b + TLanes.Count) : default;
            var b2 = typeof(TSpan) == typeof(Three) ? TLanes.Load(b + 2 * TLanes.Count) : default;
            Step<TSpan>(a0[k], b0, b1, b2, ref c00, ref c01, ref c02);
            Step<TSpan>(a1[k], b0, b1, b2, ref c10, ref c11, ref c12);
            Step<TSpan>(a2[k], b0, b1, b2, ref c20, ref c21, ref c22);
            Step<TSpan>(a3[k], b0, b1, b2, ref c30, ref c31, ref c32);
            if (TLanes.ManyRegisters)
            {
                Step<TSpan>(a4[k], b0, b1, b2, ref c40, ref c41, ref c42);
                Step<TSpan>(a5[k], b0, b1, b2, ref c50, ref c51, ref c52);
                Step<TSpan>(a6[k], b0, b1, b2, ref c60, ref c61, ref c62);
                Step<TSpan>(a7[k], b0, b1, b2, ref c70, ref c71, ref c72);
            }
        }

        Put(c00, c01, c02, tile + 0 * Across);
        Put(c10, c11, c12, tile + 1 * Across);
        Put(c20, c21, c22, tile + 2 * Across);
        Put(c30, c31, c32, tile + 3 * Across);
        if (TLanes.ManyRegisters)
        {
            Put(c40, c41, c42, tile + 4 * Across);
            Put(c50, c51, c52, tile + 5 * Across);
            Put(c60, c61, c62, tile + 6 * Across);
            Put(c70, c71, c72, tile + 7 * Across);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step<TSpan>(
        double a, TVector b0, TVector b1, TVector b2, ref TVector c0, ref TVector c1, ref TVector c2)
        where TSpan : struct
    {
        var factor = TLanes.Broadcast(a);
        c0 = TLanes.MultiplyAdd(factor, b0, c0);
        if (typeof(TSpan) != typeof(One))
        {
            c1 = TLanes.MultiplyAdd(factor, b1, c1);
        }

        if (typeof(TSpan) == typeof(Three))
        {
            c2 = TLanes.MultiplyAdd(factor, b2, c2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (TVector, TVector, TVector) Take(double* row) =>
        (TLanes.Load(row), TLanes.Load(row + TLanes.Count), TLanes.Load(row + 2 * TLanes.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(TVector first, TVector second, TVector third, double* row)
    {
        TLanes.Store(first, row);
        TLanes.Store(second, row + TLanes.Count);
        TLanes.Store(third, row + 2 * TLanes.Count);
    }

    // How many vectors of a row are computed. As types, they are resolved when the kernel is compiled.
    private struct One;

    private struct Two;

    private struct Three;
}
