using MathNet.Numerics.LinearAlgebra;
using Obsynth.Kernels;
using static Obsynth.Tests.Kernels.Matrices;

namespace Obsynth.Tests.Kernels;

public sealed class DecompositionTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(17)]
    [InlineData(66)]
    public void Eigenvalues_match_Math_NET(int order)
    {
        var a = Random(order, order) + Random(order, order).Transpose();
        var (eigen, values, vectors) = (new SymmetricEigen(order), new double[order], new DenseMatrix(order, order));
        var expected = a.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).Order().ToArray();

        Assert.True(eigen.TryDecompose(Ours(a), values, vectors));

        Assert.Equal(expected, values.Order(), (x, y) => Math.Abs(x - y) < 1e-11);
        AssertNear(
            a, Theirs(vectors).Transpose() * Matrix<double>.Build.DenseOfDiagonalArray(values) * Theirs(vectors));
        Assert.InRange(expected[0] - eigen.Least(Ours(a), 100), -1e-12, 1.1e-3 * Math.Abs(expected[0]));
    }

    [Fact]
    public void A_matrix_with_a_NaN_has_no_eigenvalues()
    {
        var a = Definite(5);
        a[1, 3] = a[3, 1] = double.NaN;
        Assert.False(new SymmetricEigen(5).TryDecompose(Ours(a), new double[5], new(5, 5)));
    }

    [Theory]
    [InlineData(1, 4)]
    [InlineData(19, 40)]
    [InlineData(250, 301)]
    public void Chosen_columns_are_the_pivots_of_Math_NETs_elimination(int rows, int columns)
    {
        var a = Random(rows, columns);
        var order = a.Stack(Random(columns - rows, columns, 1)).Transpose().LU().P.Inverse();

        var chosen = ColumnSelection.Choose(Ours(a), Workers.Serial);

        Assert.Equal(Enumerable.Range(0, rows).Select(i => order[i]), chosen);
    }

    [Fact]
    public void A_sum_of_overlapping_elements_is_solved_as_its_dense_matrix_is()
    {
        int[][] unknowns = [[0, 1, 2, 3], [3, 2, 4, 5, 6], [6, 7, 8], [9], [8, 0, 9, 10], [4, 10]];
        var sum = Matrix<double>.Build.Dense(11, 11);
        foreach (var element in unknowns)
        {
            Definite(element.Length)
                .EnumerateIndexed().ToList().ForEach(e => sum[element[e.Item1], element[e.Item2]] += e.Item3);
        }

        var frontal = new FrontalCholesky(
            11, [.. unknowns.Select(u => new FrontalElement(u, Ours(Definite(u.Length))))]);
        var x = Random(11, 1).Column(0).ToArray();
        Assert.True(frontal.TryFactor(0, Workers.Serial));
        frontal.Solve(x, Workers.Serial);

        AssertNear(sum.Solve(Random(11, 1)), Matrix<double>.Build.Dense(11, 1, x));
    }

    [Fact]
    public void The_fronts_of_a_chain_do_not_grow_with_its_length()
    {
        int[][] links = [.. Enumerable.Range(0, 50).Select(k => Enumerable.Range(10 * k, 20).ToArray())];
        Assert.Equal(20, EliminationPlan.For(510, links).Max(step => step.Unknowns.Length));
    }

    [Fact]
    public void Nested_loops_run_each_task_once_and_pass_on_a_failure()
    {
        using var workers = new Workers(3);
        var counts = new int[20, 30];

        workers.For(20, i => workers.For(30, j => counts[i, j]++));

        Assert.All(counts.Cast<int>(), count => Assert.Equal(1, count));
        Assert.Throws<DivideByZeroException>(() => workers.For(9, i => workers.For(9, j => counts[i, j] /= i + j)));
    }
}
