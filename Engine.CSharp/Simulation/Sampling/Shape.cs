using MathNet.Numerics.LinearAlgebra;
using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>
/// A bounded region in floating point. Its free variables are scaled to [−1, 1], the unit coordinates, so that nothing
/// that works in them depends on the user's units.
/// </summary>
internal sealed class Shape
{
    private const int MostTries = 20_000_000;

    private readonly Region region;
    private readonly double[] centre;
    private readonly Side[] sides;
    private readonly Ellipsoid? cover;

    public Shape(Region region)
    {
        this.region = region;
        var ranges = region.Variables.Select(variable => region.Box[variable]).ToArray();
        centre = Array.ConvertAll(ranges, range => range.Mid.ToDouble());
        Free = [.. Enumerable.Range(0, ranges.Length)
            .Where(i => !region.Fixed.ContainsKey(region.Variables[i]) && !ranges[i].Radius.IsZero)];
        Radii = Array.ConvertAll(Free, i => ranges[i].Radius.ToDouble());

        var free = Array.ConvertAll(Free, i => region.Variables[i]);
        var scaling = new Substitution(region.Variables.Zip(ranges).ToDictionary(
            v => v.First, v => v.Second.Mid + (free.Contains(v.First) ? (Polynomial)v.First * v.Second.Radius : 0)));
        var scaled = region.Conditions.SelectMany(c => c.Sides).Select(side => scaling.Apply(side.Mid))
            .Where(side => side.Degree > 0).ToArray();
        sides = [.. scaled.Select(side => new Side(side, free))];
        cover = Covers([.. region.Margins.Select(margin => scaling.Apply(margin.Mid))], free)
            .Where(ellipsoid => ellipsoid.Volume < 0.25).MinBy(ellipsoid => ellipsoid.Volume);
    }

    /// <summary>The places of the free variables among the region's.</summary>
    public int[] Free { get; }

    /// <summary>The length of a unit along each free variable.</summary>
    public double[] Radii { get; }

    public int Dimension => Free.Length;

    /// <summary>A point well inside: the centre of the box, if that will do.</summary>
    public double[] Middle => field ??= FindMiddle();

    /// <summary>All of the region's variables, in the user's units.</summary>
    public double[] ToUser(double[] unit)
    {
        var point = (double[])centre.Clone();
        for (var i = 0; i < unit.Length; i++)
        {
            point[Free[i]] += Radii[i] * unit[i];
        }

        return point;
    }

    public double[] ToUnit(IReadOnlyList<double> point)
    {
        var unit = new double[Dimension];
        for (var i = 0; i < unit.Length; i++)
        {
            unit[i] = (point[Free[i]] - centre[Free[i]]) / Radii[i];
        }

        return unit;
    }

    /// <summary>Whether the point is inside, or outside by no more than rounding.</summary>
    public bool Contains(double[] unit) => Violated(unit) is null;

    /// <summary>
    /// A point of the region near the given one, which it finds with the help of one known to be inside.
    /// </summary>
    public double[] Project(double[] unit, double[] inside)
    {
        // Newton's method on each broken condition in turn; where that does not settle, bisection.
        for (var iteration = 0; iteration < 12; iteration++)
        {
            unit = Array.ConvertAll(unit, u => Math.Clamp(u, -1, 1));
            if (Violated(unit) is not { } side)
            {
                return unit;
            }

            var slope = side.Gradient(unit);
            unit = Points.Along(unit, (1e-9 - side.At(unit)) / (Points.Dot(slope, slope) + 1e-300), slope);
        }

        for (var iteration = 0; iteration < 30; iteration++)
        {
            var half = Points.Between(inside, unit, 0.5);
            (inside, unit) = Contains(half) ? (half, unit) : (inside, half);
        }

        return inside;
    }

    /// <summary>Evenly spread points, and the region's volume as a share of its box.</summary>
    /// <exception cref="DesignException">The region fills too little of its box to be sampled.</exception>
    public (double[][] Points, double Volume) Sample(int count, int seed)
    {
        var (sequence, points, tries) = (new Halton(Dimension, seed), new List<double[]>(), 0);
        while (points.Count < count)
        {
            var cube = sequence[tries++];
            var point = cover?.FromCube(cube) ?? Array.ConvertAll(cube, p => 2 * p - 1);
            if (Contains(point))
            {
                points.Add(point);
            }
            else if (tries > MostTries / 10 && (points.Count + 1.0) / tries < (double)count / MostTries)
            {
                throw new DesignException(
                    $"the set {region} is empty, or too thin to be sampled",
                    "widen it, or describe it by norm(…) <= C");
            }
        }

        return ([.. points], (cover?.Volume ?? 1) * count / tries);
    }

    /// <summary>
    /// Ellipsoids that hold the region, which may fill almost none of its box: each quadratic margin that is one, and
    /// the sum of them all.
    /// </summary>
    private static IEnumerable<Ellipsoid> Covers(Polynomial[] margins, Variable[] free)
    {
        var quadratics = Array.FindAll(margins, margin => margin.Degree == 2);
        var sum = Polynomial.Sum(quadratics.Select(p => p.ConstantTerm.Sign > 0 ? p / p.ConstantTerm : p));
        foreach (var p in quadratics.Append(sum).Where(p => p.Degree == 2 && p.Variables.Count == free.Length))
        {
            var a = Matrix<double>.Build.Dense(free.Length, free.Length, (i, j) =>
                -p[Monomial.Of(free[i]) * Monomial.Of(free[j])].ToDouble() / (i == j ? 1 : 2));
            var b = Vector<double>.Build.Dense(free.Length, i => p[Monomial.Of(free[i])].ToDouble() / 2);
            var curvatures = a.Evd(Symmetricity.Symmetric).EigenValues.Real();
            if (curvatures.Minimum() > 1e-13 * curvatures.Maximum() && a.Solve(b) is var middle
                && p.ConstantTerm.ToDouble() + b * middle is > 0 and var height)
            {
                yield return new([.. middle], a.Inverse() * height);
            }
        }
    }

    private Side? Violated(double[] unit)
    {
        foreach (var side in sides)
        {
            if (!(side.At(unit) >= -1e-13))
            {
                return side;
            }
        }

        return null;
    }

    private double[] FindMiddle()
    {
        var origin = new double[Dimension];
        return Array.TrueForAll(sides, side => side.At(origin) > 0.05)
            ? origin
            : Sample(256, 0).Points.MaxBy(point => sides.Min(side => side.At(point)))!;
    }

    /// <summary>A polynomial that is at least 0 on the region, scaled so that its largest coefficient is 1.</summary>
    private sealed class Side(Polynomial polynomial, Variable[] free)
    {
        private readonly (double Coefficient, int[] Factors)[] terms = Terms(polynomial, free);

        public double At(double[] unit)
        {
            var sum = 0.0;
            foreach (var (coefficient, factors) in terms)
            {
                sum += coefficient * Product(unit, factors, skipped: -1);
            }

            return sum;
        }

        public double[] Gradient(double[] unit)
        {
            var gradient = new double[unit.Length];
            foreach (var (coefficient, factors) in terms)
            {
                for (var k = 0; k < factors.Length; k++)
                {
                    gradient[factors[k]] += coefficient * Product(unit, factors, skipped: k);
                }
            }

            return gradient;
        }

        private static double Product(double[] unit, int[] factors, int skipped)
        {
            var product = 1.0;
            for (var k = 0; k < factors.Length; k++)
            {
                product *= k == skipped ? 1 : unit[factors[k]];
            }

            return product;
        }

        private static (double, int[])[] Terms(Polynomial polynomial, Variable[] free)
        {
            var largest = polynomial.Terms.Max(term => term.Coefficient.Abs());
            return [.. polynomial.Terms.Select(term => (
                (term.Coefficient / largest).ToDouble(),
                term.Monomial.Factors.SelectMany(f => Enumerable.Repeat(Array.IndexOf(free, f.Variable), f.Power))
                    .ToArray()))];
        }
    }
}
