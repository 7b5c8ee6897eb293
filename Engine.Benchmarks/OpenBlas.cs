using System.Runtime.InteropServices;
using Obsynth.Kernels;

namespace Obsynth.Benchmarks;

/// <summary>
/// The system's OpenBLAS, on the same matrices. It reads them by columns, so it sees each one transposed.
/// </summary>
internal static unsafe partial class OpenBlas
{
    private const string Library = "libopenblas.so.0";
    private const int RowMajor = 101, Transposed = 112, Upper = 121, NonUnit = 131, Left = 141;

    /// <summary>Loads the library on its best kernel, and names that; null if it is not installed.</summary>
    public static string? Load()
    {
        if (OperatingSystem.IsLinux() && Machine.BlasKernel is { } kernel)
        {
            // Native code does not see what Environment.SetEnvironmentVariable sets.
            _ = SetEnvironment("OPENBLAS_CORETYPE", kernel, 1);
        }

        return NativeLibrary.TryLoad(Library, out _) ? Marshal.PtrToStringUTF8(CoreName()) : null;
    }

    public static void Symmetric(DenseMatrix a, DenseMatrix c)
    {
        fixed (double* factor = a, result = c)
        {
            Syrk(RowMajor, Upper, Transposed, c.Rows, a.Rows, 1, factor, a.Stride, 0, result, c.Stride);
        }
    }

    public static void Cholesky(DenseMatrix a)
    {
        var (lower, order, stride, failure) = ((byte)'L', a.Rows, a.Stride, 0);
        fixed (double* entries = a)
        {
            Potrf(&lower, &order, entries, &stride, &failure);
        }
    }

    public static void SolveTransposed(DenseMatrix u, DenseMatrix b)
    {
        fixed (double* triangle = u, right = b)
        {
            Trsm(RowMajor, Left, Upper, Transposed, NonUnit, b.Rows, b.Columns, 1, triangle, u.Stride, right, b.Stride);
        }
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);

    [LibraryImport(Library, EntryPoint = "openblas_get_corename")]
    private static partial nint CoreName();

    [LibraryImport(Library, EntryPoint = "cblas_dsyrk")]
    private static partial void Syrk(
        int layout, int half, int form, int n, int k, double alpha, double* a, int lda,
        double beta, double* c, int ldc);

    [LibraryImport(Library, EntryPoint = "dpotrf_")]
    private static partial void Potrf(byte* half, int* n, double* a, int* lda, int* info);

    [LibraryImport(Library, EntryPoint = "cblas_dtrsm")]
    private static partial void Trsm(
        int layout, int side, int half, int form, int unit, int m, int n, double alpha,
        double* a, int lda, double* b, int ldb);
}
