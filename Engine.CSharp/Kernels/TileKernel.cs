using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Obsynth.Kernels;

/// <summary>
/// The innermost step of every large kernel: a product small enough to stay in registers, and the ways to fold it
/// into a matrix. A tile holds <see cref="Height"/> rows of <see cref="Width"/> entries, without gaps.
/// </summary>
internal abstract unsafe class TileKernel(int height, int width)
{
    /// <summary>The entries in the largest tile of any vector width.</summary>
    public const int Capacity = 8 * 24;

    /// <summary>The kernel for the widest vectors that this processor has.</summary>
    public static TileKernel Widest { get; } = OfBits(Avx512F.IsSupported ? 512 : Avx.IsSupported ? 256 : 128);

    public int Height { get; } = height;

    public int Width { get; } = width;

    public static TileKernel OfBits(int bits) => bits switch
    {
        128 => new TileKernel<Lanes128, Vector128<double>>(),
        256 => new TileKernel<Lanes256, Vector256<double>>(),
        512 => new TileKernel<Lanes512, Vector512<double>>(),
        _ => throw new ArgumentOutOfRangeException(nameof(bits)),
    };

    /// <summary>tile[i, j] = Σₖ a[i, k] b[k, j]. Each row of b is read to the end of its last vector.</summary>
    public abstract void Multiply(in TileFactors factors, int rows, int columns, double* tile);

    /// <summary>c = scale · tile, plus the old c if <paramref name="add"/>.</summary>
    public abstract void Store(double* tile, double scale, bool add, double* c, nint stride, int rows, int columns);

    /// <summary>sum[i, j] += rowWeights[i] columnWeights[j] tile[i, j]², where sum is a tile too.</summary>
    public abstract void AddSquares(double* tile, double* rowWeights, double* columnWeights, int rows, double* sum);

    /// <summary>
    /// Solves Uᵀ x = x − tile in place for a tile x, where U is the upper triangle of order
    /// <paramref name="rows"/> at <paramref name="u"/>.
    /// </summary>
    public abstract void Substitute(double* tile, double* u, nint stride, int rows, double* x);

    /// <summary>Cuts b into strips of a tile's width, each with its rows packed without gaps.</summary>
    public abstract void PackStrips(double* b, nint stride, int depth, int columns, double* strips);

    /// <summary>
    /// Cuts a into slivers that are as wide as a tile is high, each with its rows packed without gaps.
    /// </summary>
    public abstract void PackSlivers(double* a, nint stride, int depth, int columns, double* slivers);
}

/// <summary>
/// Where the two factors of a tile lie: a[i, k] = A[i RowStep + k DepthStep], b[k, j] = B[k BStep + j].
/// </summary>
internal unsafe struct TileFactors
{
    public double* A;
    public nint RowStep;
    public nint DepthStep;
    public double* B;
    public nint BStep;
    public int Depth;
}
