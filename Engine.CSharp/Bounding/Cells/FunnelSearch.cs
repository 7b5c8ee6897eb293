using System.Numerics;
using Obsynth.Algebra;

namespace Obsynth.Bounding;

/// <summary>
/// Finds a cell's funnel, backward from its end: a polynomial U with ∂U/∂t + ∇U·f nearly zero. On each piece it cancels
/// the largest terms of that residual by their integral in time, until only small ones are left. Nothing here is
/// trusted.
/// </summary>
/// <param name="mostTerms">The most terms to cancel at once.</param>
/// <param name="tolerance">A slack that is small enough.</param>
internal sealed class FunnelSearch(int mostTerms, double tolerance)
{
    private const int MostSweeps = 30, Patience = 4;

    // A funnel this large comes from a flow that no polynomial follows.
    private const int Hopeless = 1000;

    /// <summary>About how much slack is due to the terms that were left, in all funnels so far.</summary>
    public double Left { get; private set; }

    /// <summary>A funnel that ends as one error's variable; null if there is none.</summary>
    /// <param name="rates">For each of some pieces in a row, the rates of the errors' variables.</param>
    /// <param name="error">The error.</param>
    public FunnelPiece[]? Find(Series[][] rates, int error)
    {
        var (funnel, allowed) = (new FunnelPiece[rates.Length], tolerance / (2 * rates.Length));
        var end = Series.Over(Interval.Unit, Degrees.FirstError + error);
        for (var k = rates.Length - 1; k >= 0 && Size(end) < Hopeless; k--)
        {
            var (value, residual) = Solve(rates[k], end, allowed);
            var left = Math.Max(allowed, Size(residual));
            funnel[k] = new(value, Cut(left, value));
            end = value.At(Degrees.Time, isUpper: false);
            (end, var pruned) = Split(end, Level(end, mostTerms, left / 2));
            Left += 2 * Size(residual) + Size(pruned);
        }

        return Size(end) < Hopeless ? funnel : null;
    }

    private static double Size(Series series) => Math.ScaleB(series.Norm, series.Exponent);

    /// <summary>Products so small that those of all of a series' terms come to a small part of a residual.</summary>
    private static int Cut(double residual, Series series) => Math.ILogB(residual / (64.0 * (series.Keys.Length + 8)));

    /// <summary>
    /// The least magnitude that at most so many terms exceed, or if higher, that below which terms add up to a mass.
    /// </summary>
    private static double Level(Series series, int count, double mass)
    {
        // Four bins for each power of two.
        Span<(int Count, long Mass)> bins = stackalloc (int, long)[4 * 64];
        foreach (var unit in series.Units)
        {
            var size = Math.Abs(unit) | 4;
            var bits = BitOperations.Log2((ulong)size);
            ref var bin = ref bins[4 * bits + (int)(size >> bits - 2 & 3)];
            bin = (bin.Count + 1, bin.Mass + size);
        }

        var (below, above, most) = (0L, series.Units.Length, Math.ScaleB(mass, -series.Exponent));
        for (var i = 0; i < bins.Length; i++)
        {
            if ((below += bins[i].Mass) >= most && above <= count)
            {
                return Math.ScaleB(4 + i % 4, i / 4 - 2 + series.Exponent);
            }

            above -= bins[i].Count;
        }

        return double.PositiveInfinity;
    }

    /// <summary>
    /// The terms from a level up, and the rest. Those of the highest degree in time have no integral.
    /// </summary>
    private static (Series Large, Series Small) Split(Series series, double level)
    {
        var least = Math.ScaleB(level, -series.Exponent);
        var (keys, units) = (new ulong[series.Keys.Length], new long[series.Keys.Length]);
        var (front, back) = (0, keys.Length);
        for (var i = 0; i < keys.Length; i++)
        {
            var (key, unit) = (series.Keys[i], series.Units[i]);
            var place = Math.Abs(unit) >= least && Degrees.In(key, Degrees.Time) < Degrees.Highest ? front++ : --back;
            (keys[place], units[place]) = (key, unit);
        }

        return (
            new(keys[..front], units[..front], 0, series.Exponent),
            new(keys[front..], units[front..], 0, series.Exponent));
    }

    /// <summary>The integral from the piece's time to its end, by ∫Tₖ = Tₖ₊₁ / 2(k + 1) − Tₖ₋₁ / 2(k − 1).</summary>
    private static Series IntegralToEnd(Series series)
    {
        var builder = SeriesBuilder.Start(series.Exponent);
        for (var i = 0; i < series.Keys.Length; i++)
        {
            var (key, k) = (series.Keys[i], Degrees.In(series.Keys[i], Degrees.Time));
            var (up, down) = (series.Units[i] / (k == 0 ? 1 : 2 * k + 2), k < 2 ? 0 : series.Units[i] / (2 * k - 2));
            builder.Add(Degrees.With(key, Degrees.Time, 0), up - down);
            builder.Add(Degrees.With(key, Degrees.Time, k + 1), -up);
            if (k >= 2)
            {
                builder.Add(Degrees.With(key, Degrees.Time, k - 1), down);
            }
        }

        return builder.Finish();
    }

    /// <summary>
    /// One piece's value and residual. Sweeps can diverge in the highest degrees, so the best one is kept.
    /// </summary>
    private (Series Value, Series Residual) Solve(Series[] rates, Series end, double allowed)
    {
        var parts = new List<Series> { end };
        var residual = CellCheck.Along(rates, end, Series.Of(0), Cut(allowed, end)).Centre;
        var (best, level) = ((Parts: 1, Residual: residual), 0.0);
        while (Size(residual) > allowed
            && parts.Count < Math.Min(MostSweeps, best.Parts + Patience + (best.Parts == 1 ? Patience : 0)))
        {
            level = Math.Max(level, Level(residual, mostTerms, 0));
            var (large, small) = Split(residual, Math.Max(level, Level(residual, mostTerms, 0.6 * allowed)));
            if (large.Keys.Length == 0)
            {
                break;
            }

            parts.Add(IntegralToEnd(large));
            residual = CellCheck.Along(rates, parts[^1], small, Cut(Math.Max(allowed, Size(small)), parts[^1])).Centre;
            best = Size(residual) < 0.95 * Size(best.Residual) || Size(residual) <= allowed
                ? (parts.Count, residual) : best;
        }

        return (Series.Sum(parts.Take(best.Parts)), best.Residual);
    }
}
