using Obsynth.Simulation;

namespace Obsynth.Bounding;

/// <summary>
/// Makes the sieves of one cell: it cuts the horizon into stages, and finds and checks their funnels.
/// </summary>
internal sealed class Forecaster(Problem problem, Cell cell, CancellationToken cancellation)
{
    private const int FewestTerms = 300;

    // How far terms that are not linear in error and gain may move the error in one stage; and all terms in one piece.
    private const double MostBend = 0.8, MostPace = 4;

    // The slack that is aimed at over the whole horizon, in radii of the target.
    private const double Tolerance = 0.05;

    /// <summary>Enough pieces for the linearised dynamics.</summary>
    public int Pieces { get; } =
        problem.Witnesses.Pieces(new[] { cell.Lo, new Box(cell.Lo, cell.Hi).Middle, cell.Hi }.Select(problem.Gain));

    /// <summary>Whether more effort would lower some slack, which is otherwise due to the enclosures.</summary>
    public bool IsTruncated { get; private set; }

    /// <summary>The terms that it has added up, as a measure of work.</summary>
    public long Additions { get; private set; }

    /// <summary>The witness's motion in the fewest pieces in which it can be proved; null if there is none.</summary>
    public Motion? Prove(Scenario witness) =>
        problem.Witnesses.Prove(witness, Pieces)
        ?? problem.Witnesses.Prove(witness, Math.Min(Witnesses.MostPieces, 4 * Pieces));

    /// <summary>The sieve of a witness that can be proved. Null where it has no funnel on so large a cell.</summary>
    public Sieve? Sieve(Scenario witness)
    {
        var (before, scale) = (SeriesBuilder.Additions, 1 << cell.Effort);
        var tolerance = Tolerance * problem.TargetSize / (scale * scale);
        var rates = Prove(witness)!.Rates(cell.Lo, cell.Hi);
        var stages = Enough(rates, key => Degrees.InErrors(key) + (Degrees.HasGain(key) ? 1 : 0), 2, MostBend);
        var pieces = Enough(rates, Degrees.InErrors, 1, MostPace);

        // Shorter stages need lower degrees. So where too much is left, the stages are halved, up to twice.
        Forecast[][]? forecasts = null;
        for (var (tries, isLast) = (0, false); forecasts is null && !isLast; tries++, stages *= 2)
        {
            pieces = Math.Max(pieces, stages);
            var finer = pieces > rates.Length ? problem.Witnesses.Prove(witness, pieces) : null;
            rates = finer?.Rates(cell.Lo, cell.Hi) ?? rates;
            isLast = tries == 2 || stages == Witnesses.MostPieces || rates.Length < pieces;
            stages = Math.Min(stages, rates.Length);
            var search = new FunnelSearch(FewestTerms * scale, tolerance / stages);
            forecasts = Forecasts(search, rates, stages, isLast ? double.MaxValue : 4 * tolerance * rates[0].Length);
            var slack = forecasts?.SelectMany(stage => stage).Sum(forecast => forecast.Slack.ToDouble());
            IsTruncated |= slack is null ? isLast : search.Left > 0.2 * slack;
        }

        Additions += SeriesBuilder.Additions - before;
        return forecasts is null ? null : new(problem, forecasts);
    }

    /// <summary>Into how many parts to cut the horizon, for terms from some degree to move the error little.</summary>
    private static int Enough(Series[][] rates, Func<ulong, int> degreeOf, int leastDegree, double most)
    {
        var speed = rates.SelectMany(piece => piece).Max(rate => rate.Keys
            .Select((key, i) => (Degree: degreeOf(key), Size: Math.Abs(rate.Coefficient(i))))
            .Sum(term => term.Degree < leastDegree ? 0 : term.Degree * term.Size));
        var parts = Witnesses.Parts;
        while (parts < Witnesses.MostPieces && 2 * rates.Length * speed > most * parts)
        {
            parts *= 2;
        }

        return parts;
    }

    /// <summary>A checked forecast for each stage and error; null if the search fails, or leaves too much.</summary>
    private Forecast[][]? Forecasts(FunnelSearch search, Series[][] rates, int stages, double mostLeft)
    {
        var forecasts = new List<Forecast>();
        foreach (var stage in rates.Chunk(rates.Length / stages))
        {
            for (var error = 0; error < rates[0].Length; error++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (search.Find(stage, error) is not { } funnel || search.Left > mostLeft)
                {
                    return null;
                }

                forecasts.Add(CellCheck.Run(stage, funnel, error));
            }
        }

        return [.. forecasts.Chunk(rates[0].Length)];
    }
}
