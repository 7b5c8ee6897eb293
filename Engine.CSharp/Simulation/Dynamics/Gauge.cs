using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>
/// How far a point is from the origin, in multiples of a region: at most 1 exactly inside it. For a ball or a box this
/// is the factor by which the region must grow to hold the point. It has no unit.
/// </summary>
internal static class Gauge
{
    /// <summary>The gauge's square, which needs no root. <paramref name="within"/> sets the variables' scale.</summary>
    public static Expression Squared(Region region, Region within) =>
        Sides(region).Select(side => Squared(side, within)).DefaultIfEmpty(0).Aggregate(Expression.Max);

    /// <summary>Positive exactly outside the region.</summary>
    public static Expression Excess(Region? region) =>
        Sides(region).Select(side => new Expansion().Restore(-side)).DefaultIfEmpty(0).Aggregate(Expression.Max);

    /// <summary>The gauge, from its square. A trajectory that is not a number has missed by all the way.</summary>
    public static double Root(double square) =>
        double.IsNaN(square) ? double.PositiveInfinity : Math.Sqrt(Math.Max(0, square));

    private static IEnumerable<Polynomial> Sides(Region? region) =>
        region?.Conditions.SelectMany(condition => condition.Sides).Select(side => side.Mid) ?? [];

    private static Expression Squared(Polynomial side, Region within)
    {
        // A side that does not hold the origin inside is measured against its range.
        var scale = side.ConstantTerm.Sign > 0 ? side.ConstantTerm : side.Range(e => within.Box[e]).Magnitude;
        var ratio = new Expansion().Restore(scale.IsZero ? 0 : 1 - side / scale);
        return side.Degree == 1 ? ratio * Expression.Abs(ratio) : ratio;
    }
}
