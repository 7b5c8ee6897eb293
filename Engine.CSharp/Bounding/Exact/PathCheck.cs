using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Model;

namespace Obsynth.Bounding;

/// <summary>
/// Proves, piece by piece, how far the plant's motion from one start can be from a given path. The distance r in each
/// state grows no faster than r′ = M r + d: d bounds the path's defect, and M holds the largest slopes nearby, signed
/// on the diagonal and absolute off it.
/// </summary>
internal sealed class PathCheck
{
    private const int Bits = 32, Substeps = 8, MostTries = 40;

    private readonly Design design;
    private readonly Interval halfLength;
    private readonly Expression[][] slopes;
    private readonly Rational[] reach;
    private Interval[] state;

    /// <param name="design">The design.</param>
    /// <param name="start">The start. Fixed states take their value from the design.</param>
    /// <param name="halfLength">One unit of a piece's time, in the user's.</param>
    /// <exception cref="RejectedException">The start is not shown to lie in X.</exception>
    public PathCheck(Design design, double[] start, Interval halfLength)
    {
        var (plant, initial) = (design.Plant, design.Initial);
        (this.design, this.halfLength) = (design, halfLength);
        slopes = [.. plant.Rates.Select(rate => plant.States.Select(rate.Derivative).ToArray())];
        reach = [.. plant.Errors.Select(e => design.Error.Box[e].Radius / 32)];
        state = [.. plant.States.Zip(start, (x, value) =>
            initial.Fixed.TryGetValue(x, out var constant) ? constant.Enclose()
            : initial.Box[x].Radius.IsZero ? initial.Box[x] : Rational.FromDouble(value))];

        var point = plant.States.Zip(state).ToDictionary();
        RejectedException.Unless(
            Sides(initial).All(side => side.Mid.Range(x => point[x]).Lo >= side.Slack(x => point[x])),
            "the witness is not shown to start in the initial set");
    }

    /// <summary>Enclosures of the states over the next piece.</summary>
    /// <param name="path">A polynomial in the piece's time for each state.</param>
    /// <param name="given">Time and the signals, over the piece.</param>
    /// <exception cref="RejectedException">The motion may stray from the path, or leave the envelope.</exception>
    /// <exception cref="UndefinedException">The plant's rates or their slopes have no bound near the path.</exception>
    public Series[] Follow(Series[] path, IReadOnlyDictionary<Variable, Series> given)
    {
        RejectedException.Unless(
            path.Length == state.Length && path.All(c => c.Spread == 0 && c.Keys.All(key => key <= Degrees.Highest)),
            "the witness's path is not a polynomial in time");
        Dictionary<Variable, Series> Along(IEnumerable<Series> states) =>
            new(given.Concat(design.Plant.States.Zip(states, KeyValuePair.Create)));
        Series[] Within(Rational[] radii) => [.. path.Zip(radii, (c, r) => c + Series.Of(Interval.Around(0, r)))];

        var onPath = new SeriesArithmetic(Along(path));
        Rational[] defects = [.. design.Plant.Rates.Zip(path, (rate, c) =>
            (onPath.Evaluate(rate) * Series.Of(halfLength) - c.Derivative(Degrees.Time)).Magnitude)];
        var nearby = Along(Within(reach)).ToDictionary(value => value.Key, value => value.Value.Range);
        Rational[][] growth = [.. slopes.Select((row, i) => row
            .Select(slope => slope.Enclose(variable => nearby[variable]) * halfLength)
            .Select((slope, j) => (i == j ? slope.Hi : slope.Magnitude).RoundUp(Bits)).ToArray())];

        Rational[] radii = [.. state.Zip(path, (x, c) => (x - c.At(Degrees.Time, isUpper: false).Range).Magnitude)];
        for (var step = 0; step < Substeps; step++)
        {
            radii = Grown(radii, growth, defects);
        }

        RejectedException.Unless(radii.Zip(reach).All(r => r.First < r.Second), "the witness strays from its path");
        var tube = Within(radii);
        state = [.. tube.Select(x => x.At(Degrees.Time, isUpper: true).Range)];

        var inTube = new SeriesArithmetic(Along(tube));
        RejectedException.Unless(
            Sides(design.Envelope).All(side =>
                inTube.Evaluate(new Expansion().Restore(side.Mid)).Range.Lo >= side.Slack(x => nearby[x])),
            "the witness is not shown to stay in the envelope");
        return tube;
    }

    private static IEnumerable<IntervalPolynomial> Sides(Region? region) =>
        region?.Conditions.SelectMany(condition => condition.Sides) ?? [];

    /// <summary>
    /// The end of a line from r, over one substep, that never falls and is as steep as M r + d all along.
    /// </summary>
    private static Rational[] Grown(Rational[] radii, Rational[][] growth, Rational[] defects)
    {
        Rational[] Rises(Rational[] r) => [.. growth.Zip(defects, (row, d) =>
            row.Zip(r, (m, radius) => m * radius).Aggregate(d, (a, b) => a + b) * 2 / Substeps)];

        var (atStart, end) = (Rises(radii), radii);
        for (var tries = 0; tries < MostTries; tries++)
        {
            Rational[] needed = [.. Rises(end).Zip(atStart, Rational.Max)];
            if (Enumerable.Range(0, radii.Length).All(i => radii[i] + needed[i] <= end[i]))
            {
                return end;
            }

            end = [.. end.Select((r, i) => Rational.Max(r, radii[i] + needed[i] * new Rational(17, 16)).RoundUp(Bits))];
        }

        throw new RejectedException("the plant is too fast for the witness's pieces");
    }
}
