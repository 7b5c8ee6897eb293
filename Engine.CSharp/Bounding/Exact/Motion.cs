using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Model;

namespace Obsynth.Bounding;

/// <summary>
/// The error's dynamics along one witness: a motion of the plant that is proved to be one that the design allows. The
/// horizon is cut into equal pieces, and rates are in each piece's own time.
/// </summary>
internal sealed class Motion
{
    private readonly Coordinates coordinates;
    private readonly (Series[] Drifts, Series[] Innovations)[] pieces;

    /// <param name="coordinates">The design.</param>
    /// <param name="start">The plant's start. Fixed states take their value from the design.</param>
    /// <param name="signals">Each signal over equal parts of the horizon. Values are clamped to its range.</param>
    /// <param name="path">For each piece, polynomials in time near the states; none if they do not matter.</param>
    /// <exception cref="RejectedException">The motion is not shown to be allowed, or to follow the path.</exception>
    /// <exception cref="UndefinedException">The dynamics cannot be enclosed along it.</exception>
    public Motion(Coordinates coordinates, double[] start, double[][] signals, IReadOnlyList<Series[]> path)
    {
        var (design, plant) = (coordinates.Design, coordinates.Design.Plant);
        var halfLength = design.Horizon.Enclose() / (2 * path.Count);
        var tube = coordinates.NeedsPath ? new PathCheck(design, start, halfLength) : null;
        this.coordinates = coordinates;
        pieces = new (Series[], Series[])[path.Count];
        for (var k = 0; k < path.Count; k++)
        {
            var values = plant.Signals.Zip(signals)
                .ToDictionary(s => s.First.Variable, s => Held(s.First, s.Second, k, path.Count));
            values[Plant.Time] = Series.Over(new(2 * k, 2 * k + 2), Degrees.Time) * Series.Of(halfLength);
            foreach (var (x, series) in plant.States.Zip(tube?.Follow(path[k], values) ?? []))
            {
                values[x] = series;
            }

            foreach (var (i, e) in plant.Errors.Index())
            {
                values[e] = Series.Over(coordinates.Errors[i], Degrees.FirstError + i);
            }

            var arithmetic = new SeriesArithmetic(values);
            Series Rate(Expression formula, Rational unit) =>
                arithmetic.Evaluate(formula) * Series.Of(halfLength / unit);
            pieces[k] = (
                [.. coordinates.Drifts.Select((drift, i) => Rate(drift, coordinates.Errors[i].Radius))],
                [.. coordinates.Innovations.Select(innovation => Rate(innovation, 1))]);
        }
    }

    /// <summary>
    /// For each piece, the rate of each error's variable, where the gain's variables run over a cell.
    /// </summary>
    public Series[][] Rates(double[] lo, double[] hi)
    {
        var outputs = coordinates.Innovations.Length;
        Series[] gain = [.. coordinates.Gains.Select((range, entry) =>
            Series.Of(-1 / coordinates.Errors[entry / outputs].Radius)
            * (Array.IndexOf(coordinates.Free, entry) is >= 0 and var axis
                ? Series.Over(coordinates.GainRange(axis, lo[axis], hi[axis]), Degrees.FirstGain + axis)
                : Series.Of(range)))];
        return [.. pieces.Select(piece => piece.Drifts.Select((drift, i) =>
            SeriesProduct.Dot([(drift, Series.One), .. piece.Innovations.Zip(gain.Skip(i * outputs))])).ToArray())];
    }

    private static Series Held(Signal signal, double[] values, int piece, int pieces)
    {
        var value = values[signal.Kind == SignalKind.UncertainConstant ? 0 : piece * values.Length / pieces];
        return Series.Of(Expression.Sat(Rational.FromDouble(value), signal.Lo, signal.Hi).Enclose());
    }
}
