using MathNet.Numerics.LinearAlgebra;
using Obsynth.Algebra;
using Box = System.Collections.Generic.Dictionary<Obsynth.Algebra.Variable, Obsynth.Model.Bounds.Extent>;

namespace Obsynth.Model.Bounds;

/// <summary>
/// Looks for a point that meets some inequalities strictly, which shows that their set is neither empty nor flat.
/// The search is Gauss–Newton on the violations, in floating point; the point that it finds is checked exactly.
/// </summary>
internal sealed class InteriorSearch
{
    private const int Starts = 24;
    private const int Steps = 20;
    private const double Touching = 1e-6;

    private readonly IReadOnlyList<Inequality> inequalities;
    private readonly Dictionary<Variable, (int Index, double Centre, double Radius)> axes;
    private readonly Contractor contractor = new();
    private readonly Allowance budget = new(600_000);
    private double[] nearest = [];

    public InteriorSearch(IReadOnlyList<Inequality> inequalities, Box box)
    {
        this.inequalities = [.. inequalities.Where(inequality => inequality.Degree > 0)];
        axes = this.inequalities.SelectMany(inequality => inequality.Forms[0].Variables).Distinct().Index()
            .ToDictionary(v => v.Item, v => Axis(v.Index, box.GetValueOrDefault(v.Item)));
        var random = new Random(1);
        IsFound = IsInside(new double[axes.Count]) || Enumerable.Range(0, Starts).Any(start =>
            Descend([.. axes.Select(_ => start == 0 ? 0 : 2 * random.NextDouble() - 1)]));
    }

    public bool IsFound { get; }

    /// <summary>Whether the search came as near as rounding allows, as it does for a flat set.</summary>
    public bool IsTouched => nearest.Length > 0 && nearest.Min() > -Touching;

    /// <summary>The inequalities that were not met with room to spare, where the search came nearest.</summary>
    public IEnumerable<Inequality> Obstacles =>
        inequalities.Where((_, i) => i >= nearest.Length || nearest[i] < 100 * Touching);

    private static (int, double, double) Axis(int index, Extent extent)
    {
        if (extent.Bounded is { } range)
        {
            return (index, range.Mid.ToDouble(), range.Radius.ToDouble());
        }

        var end = (extent.Lo ?? extent.Hi ?? 0).ToDouble();
        var radius = end == 0 ? 1 : Math.Abs(end);
        return (index, extent.Lo is not null ? end + radius : extent.Hi is not null ? end - radius : 0, radius);
    }

    private double ValueOf(Variable v, double[] unit) => axes[v].Centre + axes[v].Radius * unit[axes[v].Index];

    private bool IsInside(double[] unit)
    {
        if (!axes.Keys.All(v => double.IsFinite(ValueOf(v, unit))))
        {
            return false;
        }

        var point = axes.Keys.ToDictionary(v => v, v => (Extent)Rational.FromDouble(ValueOf(v, unit)));
        return inequalities.All(inequality => contractor.Range(inequality.Forms[0], point).Lo > 0);
    }

    private bool Descend(double[] unit)
    {
        var cost = inequalities.Sum(i => i.Forms[0].Size) * (1 + axes.Count / 8.0) + Math.Pow(axes.Count, 3) / 1000;
        for (var step = 0; step < 4 * Steps && budget.Spend(cost); step++)
        {
            var planes = inequalities.Select(inequality => Tangent(inequality.Forms[0], unit)).ToArray();
            var depths = Array.ConvertAll(planes, plane => plane.Depth);
            if (Array.TrueForAll(depths, depth => depth > 0) && IsInside(unit))
            {
                return true;
            }

            nearest = nearest.Length == 0 || depths.Min() > nearest.Min() ? depths : nearest;

            // The room asked for shrinks, so that a thin set is found too.
            var room = Math.Pow(0.005, 1 + step / Steps);
            var broken = Array.FindAll(planes, plane => plane.Depth < room && double.IsFinite(plane.Depth));
            if (broken.Length == 0)
            {
                break;
            }

            var normals = Matrix<double>.Build.DenseOfRowVectors(broken.Select(plane => plane.Normal));
            var wanted = Vector<double>.Build.DenseOfEnumerable(broken.Select(plane => 2 * room - plane.Depth));
            var damping = Matrix<double>.Build.DenseDiagonal(unit.Length, 1e-4 * room * room + 1e-14);
            var move = (normals.TransposeThisAndMultiply(normals) + damping).Solve(wanted * normals);
            var length = axes.Count * (1 + unit.Max(Math.Abs)) / move.L2Norm();
            unit = [.. unit.Select((u, i) => u + Math.Min(1, length) * move[i])];
        }

        return false;
    }

    /// <summary>How deep inside a point is, to first order, and the direction in which it gets deeper.</summary>
    private (double Depth, Vector<double> Normal) Tangent(Expression form, double[] unit)
    {
        var zero = Vector<double>.Build.Dense(unit.Length);
        var (value, slope) = form.Fold<(double Value, Vector<double> Slope)>((node, x) => node.Operation switch
        {
            _ when node.IsConstant => (node.ToDouble(), zero),
            Operation.Symbol when axes[node.Symbol!] is var axis => (
                ValueOf(node.Symbol!, unit),
                Vector<double>.Build.Dense(unit.Length, i => i == axis.Index ? axis.Radius : 0)),
            Operation.Sum => x.Aggregate((a, b) => (a.Value + b.Value, a.Slope + b.Slope)),
            Operation.Product => x.Aggregate((a, b) => (a.Value * b.Value, a.Slope * b.Value + b.Slope * a.Value)),
            _ => (Math.Pow(x[0].Value, node.Exponent),
                node.Exponent * Math.Pow(x[0].Value, node.Exponent - 1) * x[0].Slope),
        });
        var steepness = slope.L2Norm();
        return (value == 0 ? 0 : value / steepness, steepness > 0 ? slope / steepness : zero);
    }
}
