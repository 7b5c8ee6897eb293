using System.Globalization;
using Obsynth.Algebra;

namespace Obsynth.Sos.Lowering;

/// <summary>
/// Where an identity is sampled: in the upright ellipsoids among its weights, and in [−1, 1] for other variables.
/// A certificate can be thousands of times larger outside its set than inside, and points there lose that many digits.
/// </summary>
internal sealed class SampleRegion
{
    private readonly List<Axis[]> ellipsoids = [];

    public SampleRegion(IEnumerable<DecisionPolynomial> weights)
    {
        var found = weights.Select(Ellipsoid).OfType<Axis[]>();
        foreach (var axes in found.OrderByDescending(axes => axes.Length).ThenBy(axes => axes.Max(a => a.Radius)))
        {
            if (!Array.Exists(axes, axis => Covers(axis.Variable)))
            {
                ellipsoids.Add(axes);
            }
        }

        Key = string.Join(';', ellipsoids.Select(axes => string.Join(',', axes.Select(axis =>
            string.Create(CultureInfo.InvariantCulture, $"{axis.Variable} {axis.Centre:R} {axis.Radius:R}")))));
    }

    /// <summary>Equal for equal regions.</summary>
    public string Key { get; }

    /// <summary>
    /// Seeded points with the equilibrium density, which suits interpolation: the shadow of an even spread on a sphere
    /// of one more dimension. On an interval, it is Chebyshev's.
    /// </summary>
    public Dictionary<Variable, double[]> Draw(Variable[] variables, int count)
    {
        var (random, points) = (new Random(1), new Dictionary<Variable, double[]>());
        foreach (var axes in ellipsoids.Concat(
            variables.Where(z => !Covers(z)).Select(z => new Axis[] { new(z, 0, 1) })))
        {
            var (columns, direction) = (Array.ConvertAll(axes, _ => new double[count]), new double[axes.Length + 1]);
            for (var i = 0; i < count; i++)
            {
                for (var k = 0; k < direction.Length; k++)
                {
                    var length = Math.Sqrt(-Math.Log(1 - random.NextDouble()));
                    direction[k] = length * Math.Cos(Math.PI * random.NextDouble());
                }

                var norm = Math.Sqrt(Kernels.Vectors.Dot(direction, direction));
                for (var k = 0; k < axes.Length; k++)
                {
                    columns[k][i] = axes[k].Centre + axes[k].Radius * direction[k] / norm;
                }
            }

            for (var k = 0; k < axes.Length; k++)
            {
                points[axes[k].Variable] = columns[k];
            }
        }

        return points;
    }

    // c + Σ (bᵢ zᵢ − aᵢ zᵢ²) with every aᵢ positive, unless it is so far off centre that monomials cannot span it well.
    private static Axis[]? Ellipsoid(DecisionPolynomial weight)
    {
        if (weight.Degree != 2 || weight.Support.Any(monomial => monomial.Factors.Count > 1))
        {
            return null;
        }

        double Of(Variable z, int power) => weight.Terms.GetValueOrDefault(Monomial.Of(z, power))?.Constant ?? 0;
        var variables = weight.Variables;
        var height = Of(variables[0], 0) - variables.Sum(z => Of(z, 1) * Of(z, 1) / (4 * Of(z, 2)));
        Axis[] axes =
            [.. variables.Select(z => new Axis(z, -Of(z, 1) / (2 * Of(z, 2)), Math.Sqrt(-height / Of(z, 2))))];
        return height > 0 && axes.All(a => double.IsNormal(a.Radius) && Math.Abs(a.Centre) < 3 * a.Radius)
            ? axes
            : null;
    }

    private bool Covers(Variable variable) =>
        ellipsoids.Exists(axes => Array.Exists(axes, a => a.Variable == variable));

    private sealed record Axis(Variable Variable, double Centre, double Radius);
}
