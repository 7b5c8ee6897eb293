using Obsynth.Algebra;
using Obsynth.Checking;

namespace Obsynth.Bounding;

/// <summary>One piece of a cell's funnel.</summary>
/// <param name="Value">
/// A polynomial in time, the errors and the gain, which should hardly change along the flow.
/// </param>
/// <param name="Cut">The check may bound products below 2 to this power by their size. Any choice is sound.</param>
internal readonly record struct FunnelPiece(Series Value, int Cut);

/// <summary>
/// What a funnel proves, for every gain of the cell. While the error keeps to its bound, one of its variables at the
/// funnel's end is within <paramref name="Slack"/> of <paramref name="Start"/>, a polynomial in the gain and the error
/// at its start.
/// </summary>
internal sealed record Forecast(Series Start, Rational Slack);

/// <summary>
/// The exact check of a cell's funnel. It derives the slack itself: a poor funnel only gets a large one.
/// </summary>
internal static class CellCheck
{
    /// <param name="rates">
    /// For each of some pieces in a row, the rates of the errors' variables along a witness.
    /// </param>
    /// <param name="funnel">A value for each of these pieces.</param>
    /// <param name="error">The error that it forecasts.</param>
    public static Forecast Run(Series[][] rates, IReadOnlyList<FunnelPiece> funnel, int error)
    {
        RejectedException.Unless(funnel.Count == rates.Length, "a funnel does not have a value for each piece");
        var (next, slack) = (Series.Over(Interval.Unit, Degrees.FirstError + error), Rational.Zero);
        for (var k = funnel.Count - 1; k >= 0; k--)
        {
            // A piece lasts two units of its own time.
            var value = funnel[k].Value.Centre;
            var rate = Along(rates[k], value, value.Derivative(Degrees.Time), funnel[k].Cut);
            slack += 2 * rate.Magnitude + (next - value.At(Degrees.Time, isUpper: true)).Magnitude;
            next = value.At(Degrees.Time, isUpper: false);
        }

        return new(next.Centre, slack + Rational.Dyadic(next.Spread, next.Exponent));
    }

    /// <summary>How fast the errors' motion changes a polynomial, plus <paramref name="rest"/>.</summary>
    public static Series Along(Series[] rates, Series value, Series rest, int cut) => SeriesProduct.Dot(
        [(rest, Series.One), .. rates.Select((rate, i) => (value.Derivative(Degrees.FirstError + i), rate))], cut);
}
