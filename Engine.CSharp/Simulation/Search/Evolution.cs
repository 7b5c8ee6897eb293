using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Obsynth.Simulation;

/// <summary>
/// An evolution strategy that adapts its covariance (CMA-ES), for maximising. It uses only the order of the values in a
/// generation, so the objective may have kinks, and may change between generations.
/// </summary>
internal sealed class Evolution
{
    private readonly Random random;
    private readonly Func<double[], double[]> repair;
    private readonly double[] weights;
    private readonly double mass;
    private readonly Vector<double> scales;
    private Vector<double> mean, stepPath, shapePath;
    private Matrix<double> covariance;
    private double step = 1;

    /// <param name="start">The first mean.</param>
    /// <param name="spread">The first standard deviation along each coordinate.</param>
    /// <param name="repair">Moves a point into the feasible set.</param>
    /// <param name="seed">Chooses the offspring.</param>
    public Evolution(double[] start, double[] spread, Func<double[], double[]> repair, int seed)
    {
        var n = start.Length;
        (random, this.repair, scales) = (new(seed), repair, CreateVector.DenseOfArray(spread));
        (mean, covariance) = (CreateVector.DenseOfArray(start), CreateMatrix.DenseIdentity<double>(n));
        (stepPath, shapePath) = (CreateVector.Dense<double>(n), CreateVector.Dense<double>(n));
        var parents = 3 + (int)(1.5 * Math.Log(n));
        double[] ranks = [.. Enumerable.Range(1, parents).Select(rank => Math.Log((parents + 0.5) / rank))];
        weights = Array.ConvertAll(ranks, weight => weight / ranks.Sum());
        mass = 1 / weights.Sum(weight => weight * weight);
    }

    public double[] Mean => [.. mean];

    /// <summary>
    /// Breeds one generation. Gives its best point and value, and how far the median value lies below.
    /// </summary>
    public (double[] Point, double Value, double Lead) Advance(Func<double[][], double[]> evaluate)
    {
        var n = mean.Count;
        var eigen = covariance.Evd(Symmetricity.Symmetric);
        var lengths = eigen.EigenValues.Real().Map(variance => Math.Sqrt(Math.Max(variance, 1e-16)));

        // The symmetric root does not depend on the signs of the eigenvectors, which rounding can flip.
        Matrix<double> Power(int power) => eigen.EigenVectors
            * CreateMatrix.DenseOfDiagonalVector(lengths.PointwisePower(power)) * eigen.EigenVectors.Transpose();
        var root = Power(1);
        var moves = Enumerable.Range(0, 2 * weights.Length)
            .Select(_ => root * CreateVector.Dense(n, _ => Normal.Sample(random, 0, 1))).ToArray();
        var points = Array.ConvertAll(moves, Reached);
        var values = evaluate(points);
        int[] order = [.. Enumerable.Range(0, points.Length).OrderByDescending(i => values[i])];

        var next = CreateVector.DenseOfArray(
            Reached(weights.Zip(order, (w, i) => w * moves[i]).Aggregate((a, b) => a + b)));
        var shift = (next - mean).PointwiseDivide(scales) / step;
        var (stepRate, pathRate) = ((mass + 2) / (n + mass + 5), (4 + mass / n) / (n + 4 + 2 * mass / n));
        var (fromPath, fromParents) =
            (2 / (Math.Pow(n + 1.3, 2) + mass), 2 * (mass - 2 + 1 / mass) / (Math.Pow(n + 2, 2) + mass));
        stepPath = (1 - stepRate) * stepPath + Math.Sqrt(stepRate * (2 - stepRate) * mass) * (Power(-1) * shift);
        shapePath = (1 - pathRate) * shapePath + Math.Sqrt(pathRate * (2 - pathRate) * mass) * shift;
        covariance = weights.Zip(order, (w, i) => fromParents * w * moves[i].OuterProduct(moves[i])).Aggregate(
            (1 - fromPath - fromParents) * covariance + fromPath * shapePath.OuterProduct(shapePath), (a, b) => a + b);

        var expectedLength = Math.Sqrt(n) * (1 - 1.0 / (4 * n) + 1.0 / (21 * n * n));
        step *= Math.Exp(Math.Min(0.5, stepRate / (1 + stepRate) * (stepPath.L2Norm() / expectedLength - 1)));
        mean = next;
        return (points[order[0]], values[order[0]], values[order[0]] - values[order[weights.Length]]);
    }

    private double[] Reached(Vector<double> move) => repair([.. mean + step * move.PointwiseMultiply(scales)]);
}
