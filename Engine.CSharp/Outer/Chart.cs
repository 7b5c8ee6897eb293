using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Model;
using Obsynth.Sos;

namespace Obsynth.Outer;

/// <summary>
/// A set in coordinates in which its box is [−1, 1] in each variable. The coordinates keep the variables' names, and
/// a variable that the set fixes has none.
/// </summary>
internal sealed class Chart
{
    private readonly IReadOnlyList<Polynomial> conditions;

    /// <param name="variables">The variables.</param>
    /// <param name="box">A range for each.</param>
    /// <param name="conditions">Polynomials in the user's units that are not negative on the set.</param>
    public Chart(
        IEnumerable<Variable> variables,
        IReadOnlyDictionary<Variable, Interval> box,
        IEnumerable<Polynomial> conditions)
    {
        (Box, this.conditions) = (variables.ToDictionary(z => z, z => box[z]), [.. conditions]);
        Free = [.. Box.Keys.Where(z => Box[z].Radius > Box[z].Magnitude * Rational.Dyadic(1, -60))];
        ToUser = Box.Keys.ToDictionary(
            z => z, z => Box[z].Mid + (Free.Contains(z) ? Box[z].Radius * (Polynomial)z : 0));
        Margins = [.. this.conditions
            .Select(margin => margin.Substitute(ToUser))
            .Where(margin => margin.Degree > 0)
            .Select(margin => margin / margin.Terms.Select(term => term.Coefficient.Abs()).Aggregate(Rational.Max))];

        // Putinar's certificate needs each variable to be bounded by one condition of degree 2.
        var bounded = Margins.Where(margin => Quadric.Of(margin) is not null).SelectMany(margin => margin.Variables);
        Set = new SemialgebraicSet(Margins) * SemialgebraicSet.Box(Free.Except(bounded));
    }

    public IReadOnlyDictionary<Variable, Interval> Box { get; }

    /// <summary>The coordinates.</summary>
    public Variable[] Free { get; }

    /// <summary>Each variable, in the coordinates.</summary>
    public Dictionary<Variable, Polynomial> ToUser { get; }

    /// <summary>The set's own conditions, in the coordinates.</summary>
    public Polynomial[] Margins { get; }

    public SemialgebraicSet Set { get; }

    public static Chart Of(Region region) => new(
        region.Variables,
        region.Variables.ToDictionary(
            z => z, z => region.Fixed.TryGetValue(z, out var value) ? value.Enclose().Mid : region.Box[z]),
        RationalRegion.Outer(region));

    /// <summary>The coordinates of a point, which is given in the user's units.</summary>
    public Dictionary<Variable, Polynomial> CoordinatesOf(Func<Variable, Polynomial> point) =>
        Free.ToDictionary(z => z, z => (point(z) - Box[z].Mid) / Box[z].Radius);

    /// <summary>The part of this set that lies in a region, which may leave some variables free.</summary>
    public Chart Within(Region region)
    {
        var box = Box.ToDictionary(range => range.Key, range =>
            region.Box.TryGetValue(range.Key, out var other) ? range.Value.Intersect(other) ?? other : range.Value);
        var cutting = conditions.Where(margin => margin.Range(z => box[z]).Lo.Sign < 0);
        return new(Box.Keys, box, RationalRegion.Outer(region).Concat(cutting));
    }

    /// <summary>A set that holds this one's shadow on some of its variables.</summary>
    public Chart Onto(IReadOnlyCollection<Variable> kept)
    {
        var shadows = conditions.Select(margin => Box.Keys.Except(kept).Aggregate((Polynomial?)margin, Highest));
        return new(Box.Keys.Where(kept.Contains), Box, shadows.OfType<Polynomial>());
    }

    // The largest value over one variable, where that is a polynomial in the others.
    private static Polynomial? Highest(Polynomial? margin, Variable z) =>
        margin is null || margin.DegreeIn(z) == 0 ? margin
        : margin.Derivative(z).Derivative(z) is { Degree: 0, ConstantTerm: { Sign: < 0 } curvature }
            ? margin.At(z, -margin.Derivative(z).At(z, 0) / curvature)
            : null;
}
