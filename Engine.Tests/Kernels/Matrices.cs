using MathNet.Numerics.LinearAlgebra;
using Obsynth.Kernels;

namespace Obsynth.Tests.Kernels;

/// <summary>Seeded matrices, and the way between ours and those of Math.NET.</summary>
internal static class Matrices
{
    public static Matrix<double> Random(int rows, int columns, int seed = 0) =>
        Matrix<double>.Build.Random(rows, columns, 1000 * rows + columns + seed);

    public static Matrix<double> Definite(int order)
    {
        var factor = Random(order + 3, order);
        return factor.TransposeThisAndMultiply(factor) + Matrix<double>.Build.DenseIdentity(order);
    }

    /// <summary>A copy at an odd place among NaNs, so that a kernel that reads or writes outside it shows.</summary>
    public static DenseMatrix Ours(Matrix<double> matrix) => Framed(matrix).View;

    public static (DenseMatrix View, DenseMatrix Whole) Framed(Matrix<double> matrix)
    {
        var whole = new DenseMatrix(matrix.RowCount + 2, matrix.ColumnCount + 4);
        for (var i = 0; i < whole.Rows; i++)
        {
            whole.Row(i).Fill(double.NaN);
        }

        var view = whole.Block(1, 1, matrix.RowCount, matrix.ColumnCount);
        for (var i = 0; i < view.Rows; i++)
        {
            matrix.Row(i).ToArray().CopyTo(view.Row(i));
        }

        return (view, whole);
    }

    public static Matrix<double> Theirs(DenseMatrix matrix) =>
        Matrix<double>.Build.Dense(matrix.Rows, matrix.Columns, (i, j) => matrix[i, j]);

    public static void AssertNear(Matrix<double> expected, Matrix<double> actual, double tolerance = 1e-12)
    {
        var error = (expected - actual).FrobeniusNorm();
        Assert.True(error <= tolerance * (1 + expected.FrobeniusNorm()), $"The matrices differ by {error}.");
    }
}
