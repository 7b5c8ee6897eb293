namespace Obsynth.Outer;

/// <summary>
/// Searches L for the largest β and the largest ceiling: a spread of gains, then a climb from the best.
/// </summary>
internal sealed class Summits(Landscape landscape, int seed, CancellationToken cancellation)
{
    private const int Spread = 600, Climbs = 4, MostMoves = 60;
    private const double TieBreak = 1e-6, Apart = 0.3;

    private readonly GainView[] spread = [.. landscape.Gains.Spread(Spread, seed)
        .Select(gain => landscape.View(landscape.Gains.Shape.ToUnit(gain), Landscape.Coarse))];

    /// <summary>Local maxima of β, the highest first.</summary>
    public GainView[] OfBeta() => Find(view => view.Beta + TieBreak * Math.Tanh(view.Margin));

    /// <summary>The largest ceiling of any gain.</summary>
    public double Ceiling(GainView[] known)
    {
        var others = known[0].Ceiling == 1 ? [] : Find(view => view.Ceiling + TieBreak * view.Beta);
        return known.Concat(others).Max(view => view.Ceiling);
    }

    private GainView[] Find(Func<GainView, double> score)
    {
        var starts = new List<GainView>();
        foreach (var view in spread.OrderByDescending(score))
        {
            if (starts.Count < Climbs && starts.TrueForAll(start => Distance(start.Gain, view.Gain) > Apart))
            {
                starts.Add(view);
            }
        }

        return [.. starts.Select(start => landscape.View(Climb(start, score).Gain, Landscape.Fine))
            .OrderByDescending(score)];
    }

    private GainView Climb(GainView best, Func<GainView, double> score)
    {
        for (var (step, moves) = (0.15, 0); step > 2e-3 && moves < MostMoves; moves++)
        {
            cancellation.ThrowIfCancellationRequested();
            var from = best;
            for (var k = 0; k < 2 * from.Gain.Length; k++)
            {
                var trial = (double[])best.Gain.Clone();
                trial[k / 2] += k % 2 == 0 ? step : -step;
                var view = landscape.View(landscape.Gains.Repair(trial), Landscape.Coarse);
                best = score(view) > score(best) ? view : best;
            }

            step /= ReferenceEquals(best, from) ? 2 : 1;
        }

        return best;
    }

    private static double Distance(double[] a, double[] b) =>
        Math.Sqrt(a.Zip(b, (p, q) => (p - q) * (p - q)).Sum());
}
