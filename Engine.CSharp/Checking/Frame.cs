using Obsynth.Algebra;

namespace Obsynth.Checking;

/// <summary>
/// The ellipsoid of the points Centre + Shape · z with |z| ≤ 1, in the user's units. The centre may move: it is a
/// polynomial in the piece's time. <paramref name="limits"/> may cut the ellipsoid to a range in some states.
/// </summary>
internal sealed class Frame(
    IReadOnlyList<Polynomial> centre,
    IReadOnlyList<IReadOnlyList<Rational>> shape,
    IReadOnlyList<Interval?>? limits = null)
{
    public IReadOnlyList<Polynomial> Centre => centre;

    public IReadOnlyList<IReadOnlyList<Rational>> Shape => shape;

    public IReadOnlyList<Interval?> Limits { get; } = limits ?? new Interval?[centre.Count];

    private Rational[][] Inverse =>
        field ??= RationalMatrix.Invert(shape) ?? throw new RejectedException("a tube's ellipsoid is flat");

    public bool Fits(int states) =>
        centre.Count == states && centre.All(c => c.Variables.All(variable => variable == Scaled.Time))
        && shape.Count == states && shape.All(row => row.Count == states)
        && Limits.Count == states && Limits.All(limit => limit is null || limit.Value.Radius.Sign > 0);

    /// <summary>
    /// For each limited state, a polynomial that is positive exactly where a point is within the limits.
    /// </summary>
    public IEnumerable<(int State, Polynomial Margin)> WithinLimits(IReadOnlyList<Polynomial> point) =>
        from i in Enumerable.Range(0, Limits.Count)
        where Limits[i] is not null
        select (i, Domain.Ball([(point[i] - Limits[i]!.Value.Mid) / Limits[i]!.Value.Radius]));

    /// <summary>The frame for a part of its piece, given in the piece's time.</summary>
    public Frame During(Interval part) =>
        new([.. centre.Select(c => c.At(Scaled.Time, part.Mid + part.Radius * (Polynomial)Scaled.Time))],
            shape, Limits);

    /// <summary>The point that has these coordinates.</summary>
    public Polynomial[] Point(IReadOnlyList<Variable> coordinates) =>
        [.. shape.Select((row, i) => centre[i] + Dot(row, coordinates.Select(z => (Polynomial)z)))];

    /// <summary>The coordinates of a point at the start of the piece.</summary>
    public Polynomial[] CoordinatesAtStart(IReadOnlyList<Polynomial> point) =>
        Solve([.. point.Select((x, i) => x - centre[i].At(Scaled.Time, -1))]);

    /// <summary>The rates of the coordinates of a point that moves at these rates, both in the piece's time.</summary>
    public Polynomial[] Rates(IReadOnlyList<Polynomial> rates) =>
        Solve([.. rates.Select((rate, i) => rate - centre[i].Derivative(Scaled.Time))]);

    private static Polynomial Dot(IEnumerable<Rational> row, IEnumerable<Polynomial> column) =>
        Polynomial.Sum(row.Zip(column, (entry, value) => entry * value));

    private Polynomial[] Solve(Polynomial[] offset) => Array.ConvertAll(Inverse, row => Dot(row, offset));
}
