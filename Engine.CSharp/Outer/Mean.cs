using Obsynth.Algebra;
using Obsynth.Model;
using Obsynth.Simulation;
using Obsynth.Sos;

namespace Obsynth.Outer;

/// <summary>A mean over some of a set's points, of polynomials in its chart's coordinates.</summary>
internal sealed class Mean
{
    private const int SamplePoints = 4096;

    private readonly Variable[] variables;
    private readonly Func<Monomial, double> moment;
    private readonly Dictionary<Monomial, double> known = [];

    private Mean(Variable[] variables, Func<Monomial, double> moment) =>
        (this.variables, this.moment) = (variables, moment);

    /// <summary>
    /// The even mean over a region: exact for a product of ellipsoids and intervals, and otherwise sampled.
    /// </summary>
    public static Mean Over(Region region, int seed)
    {
        var chart = Chart.Of(region);
        var maps = Array.ConvertAll(chart.Margins, Quadric.Of);
        if (maps.All(map => map is not null) && maps.SelectMany(map => map!.Keys).ToList() is var all
            && all.Count == chart.Free.Length && all.Distinct().Count() == all.Count)
        {
            return new(
                chart.Free, monomial => maps.Aggregate(1.0, (product, map) => product * OverEllipsoid(monomial, map!)));
        }

        // The sample is taken with its mirror images in the set, so that it does not spoil the programme's symmetry.
        var (shape, conditions) = (new Shape(region), new SosProgram());
        conditions.RequireSumOfSquares(0.0, chart.Margins.Select(margin => new WeightedSquares(margin, [])));
        var symmetry = new Sos.Lowering.SignSymmetry(conditions, enabled: true);
        var sampled = At(region, shape.Sample(SamplePoints, seed).Points.Select(shape.ToUser));
        return new(chart.Free, monomial => symmetry.ClassOf(monomial) == 0 ? sampled.moment(monomial) : 0);
    }

    /// <summary>The mean over these points of a region, which are in the user's units.</summary>
    public static Mean At(Region region, IEnumerable<double[]> points)
    {
        var (chart, users) = (Chart.Of(region), points.ToArray());
        var columns = region.Variables.Index().Where(z => chart.Free.Contains(z.Item)).ToDictionary(z => z.Item, z =>
        {
            var (mid, radius) = (chart.Box[z.Item].Mid.ToDouble(), chart.Box[z.Item].Radius.ToDouble());
            return Array.ConvertAll(users, point => (point[z.Index] - mid) / radius);
        });
        return new(chart.Free, monomial =>
            Enumerable.Range(0, users.Length).Average(i => monomial.Evaluate(z => columns[z][i])));
    }

    /// <summary>Averages over this set's coordinates, and leaves other variables as they are.</summary>
    public DecisionPolynomial Of(DecisionPolynomial polynomial) => polynomial.MapTerms(monomial =>
    {
        var own = monomial.Where(variables.Contains);
        var mean = known.TryGetValue(own, out var value) ? value : known[own] = moment(own);
        return (monomial.Where(z => !variables.Contains(z)), mean);
    });

    private static double OverEllipsoid(Monomial monomial, Dictionary<Variable, Polynomial> map)
    {
        DecisionPolynomial own = (Polynomial)monomial.Where(map.ContainsKey);
        return own.Substitute(map).Apply(term => OverBall(term, map.Count)).Terms.Values.Sum(form => form.Constant);
    }

    // Π (αᵢ − 1)!! / ((n + 2)(n + 4) ⋯ (n + |α|)) where every power is even.
    private static double OverBall(Monomial monomial, int dimension)
    {
        var (mean, divisor) = (monomial.IsSquare ? 1.0 : 0, dimension);
        foreach (var (_, power) in monomial.Factors)
        {
            for (var odd = 1; odd < power; odd += 2)
            {
                mean *= (double)odd / (divisor += 2);
            }
        }

        return mean;
    }
}
