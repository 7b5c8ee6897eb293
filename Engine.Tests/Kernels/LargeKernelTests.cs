using MathNet.Numerics.LinearAlgebra;
using Obsynth.Kernels;
using static Obsynth.Tests.Kernels.Matrices;

namespace Obsynth.Tests.Kernels;

/// <summary>A width that the processor lacks runs in software, so every width is tested on every machine.</summary>
public sealed class LargeKernelTests
{
    /// <summary>Sizes on both sides of a vector, of a tile, and of a packed panel.</summary>
    public static TheoryData<int, int, int, int> Shapes()
    {
        var data = new TheoryData<int, int, int, int>();
        (int, int, int)[] shapes =
            [(1, 1, 1), (3, 5, 2), (7, 1, 13), (9, 23, 25), (47, 49, 12), (101, 241, 67), (251, 37, 293)];
        foreach (var bits in (int[])[128, 256, 512])
        {
            Array.ForEach(shapes, shape => data.Add(bits, shape.Item1, shape.Item2, shape.Item3));
        }

        return data;
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Products_match_Math_NET_and_stay_inside_their_result(int bits, int rows, int depth, int columns)
    {
        using var workers = new Workers(2, TileKernel.OfBits(bits));
        var (a, b, c) = (Random(rows, depth), Random(depth, columns, 1), Random(rows, columns, 2));
        var (result, whole) = Framed(c);

        Product.Multiply(
            Ours(a.Transpose()), Ours(b), result, workers, ProductForm.TransposeLeft | ProductForm.Add, -2);
        AssertNear(c - 2 * a * b, Theirs(result));
        Product.Multiply(Ours(a), Ours(b), result, workers);
        AssertNear(a * b, Theirs(result));
        Assert.Equal(rows * columns, Theirs(whole).Enumerate().Count(double.IsFinite));

        var (upper, product) = (Random(depth, depth).UpperTriangle(), Ours(b));
        Product.Multiply(Ours(upper), Ours(b), product, workers, ProductForm.UpperLeft);
        AssertNear(upper * b, Theirs(product));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Symmetric_products_and_their_squares_match_Math_NET(int bits, int order, int depth, int more)
    {
        using var workers = new Workers(2, TileKernel.OfBits(bits));
        var (first, second, weights) = (Random(depth, order), Random(more, order, 1), Random(2, order, 2));
        var result = Ours(Random(order, order));
        Matrix<double> Squared(Matrix<double> q, int s) =>
            q.TransposeThisAndMultiply(q)
                .PointwisePower(2).PointwiseMultiply(weights.Row(s).OuterProduct(weights.Row(s)));

        Product.Symmetric(Ours(first), result, workers);
        AssertNear(first.TransposeThisAndMultiply(first).UpperTriangle(), Theirs(result).UpperTriangle());
        SquaredProduct.Sum(Ours(first.Stack(second)), [depth, more], Ours(weights), result, workers);
        AssertNear((Squared(first, 0) + Squared(second, 1)).UpperTriangle(), Theirs(result).UpperTriangle());
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Cholesky_and_triangular_solves_match_Math_NET(int bits, int order, int columns, int seed)
    {
        using var workers = new Workers(2, TileKernel.OfBits(bits));
        var (a, b) = (Definite(order), Random(order, columns, seed));
        var (factor, solved, x) = (Ours(a), Ours(b), b.Column(0).ToArray());

        Assert.True(Cholesky.TryFactor(factor, workers));
        Triangular.SolveTransposed(factor, solved, workers);
        Triangular.SolveTransposed(factor, x, workers);
        Triangular.Solve(factor, x, workers);

        var expected = a.Cholesky();
        AssertNear(expected.Factor.Transpose(), Theirs(factor).UpperTriangle(), 1e-11);
        AssertNear(b, expected.Factor * Theirs(solved), 1e-11);
        AssertNear(expected.Solve(b.Column(0)).ToColumnMatrix(), Matrix<double>.Build.Dense(order, 1, x), 1e-10);
    }

    [Fact]
    public void A_large_factorisation_and_solve_are_right_and_have_the_same_bits_on_any_number_of_threads()
    {
        const int Order = 1103;
        var (noise, b) = (Random(Order, Order), Random(Order, 1).Column(0));
        var a = noise + noise.Transpose() + 120 * Matrix<double>.Build.DenseIdentity(Order);
        double[] Solve(int threads)
        {
            using var workers = new Workers(threads);
            var (factor, x) = (Ours(a), b.ToArray());
            Assert.True(Cholesky.TryFactor(factor, workers));
            Triangular.SolveTransposed(factor, x, workers);
            Triangular.Solve(factor, x, workers);
            return x;
        }

        var single = Solve(1);
        AssertNear(b.ToColumnMatrix(), a * Matrix<double>.Build.Dense(Order, 1, single));
        Assert.Equal(single, Solve(2));
        Assert.Equal(single, Solve(5));
    }

    [Fact]
    public void A_matrix_that_is_not_definite_is_reported()
    {
        var a = Definite(70);
        a[60, 60] = 0;
        Assert.False(Cholesky.TryFactor(Ours(a), Workers.Serial));
    }
}
