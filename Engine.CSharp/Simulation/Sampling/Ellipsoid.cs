using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Obsynth.Simulation;

/// <summary>An ellipsoid to draw points from: the unit ball, stretched by a matrix's square root and moved.</summary>
internal sealed class Ellipsoid
{
    private readonly double[] centre;
    private readonly double[][] axes, inverseAxes;

    /// <summary>The points c + v with vᵀ S⁻¹ v ≤ 1, for a positive definite spread S.</summary>
    public Ellipsoid(double[] centre, Matrix<double> spread)
    {
        var factor = spread.Cholesky().Factor;
        (this.centre, axes, inverseAxes) = (centre, factor.ToRowArrays(), factor.Inverse().ToRowArrays());
        Volume = factor.Diagonal().Aggregate(1.0, (product, axis) => product * axis * Math.Sqrt(Math.PI) / 2)
            / SpecialFunctions.Gamma(centre.Length / 2.0 + 1);
    }

    /// <summary>As a share of the box [−1, 1]ⁿ.</summary>
    public double Volume { get; }

    /// <summary>An ellipsoid of the points' own shape that holds them all, and is then grown by a factor.</summary>
    public static Ellipsoid Around(IReadOnlyList<double[]> points, double growth)
    {
        var cloud = Matrix<double>.Build.DenseOfRowArrays(points);
        double[] centre = [.. cloud.ColumnSums() / points.Count];
        cloud.MapIndexedInplace((_, i, value) => value - centre[i], Zeros.Include);
        var spread = cloud.TransposeThisAndMultiply(cloud);
        spread += Matrix<double>.Build.DenseIdentity(centre.Length) * (1e-14 * spread.Trace() + 1e-30);
        return new(centre, spread * (growth * growth * points.Max(new Ellipsoid(centre, spread).SquaredGauge)));
    }

    public bool Contains(double[] point) => SquaredGauge(point) <= 1;

    /// <summary>Maps the unit cube onto the ellipsoid, keeping volumes in proportion.</summary>
    public double[] FromCube(double[] cube)
    {
        var normal = Array.ConvertAll(cube, p => Normal.InvCDF(0, 1, p));
        var square = Points.Dot(normal, normal);
        var radius = Math.Pow(SpecialFunctions.GammaLowerRegularized(cube.Length / 2.0, square / 2), 1.0 / cube.Length);
        return Points.Along(centre, radius / Math.Sqrt(square), Array.ConvertAll(axes, row => Points.Dot(row, normal)));
    }

    private double SquaredGauge(double[] point)
    {
        var offset = Points.Along(point, -1, centre);
        var ball = Array.ConvertAll(inverseAxes, row => Points.Dot(row, offset));
        return Points.Dot(ball, ball);
    }
}
