using Obsynth.Simulation;

namespace Obsynth.Bounding;

/// <summary>
/// Makes the sieves of one cell: it cuts the horizon into stages, and finds and checks their funnels.
/// </summary>
internal sealed class Forecaster(Problem problem, Cell cell, CancellationToken cancellation)
{
    private const int FewestTerms = 300;

    // How far the error's nonlinear terms may move it in one stage, and all its terms in one piece, in their own sizes.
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
        var before = SeriesBuilder.Additions;
        var rates = Prove(witness)!.Rates(cell.Lo, cell.Hi);
        var stages = Enough(rates, leastDegree: 2, MostBend / (1 + cell.Effort / 2));
        var pieces = Math.Max(stages, Enough(rates, leastDegree: 1, MostPace));
        rates = (pieces > rates.Length ? problem.Witnesses.Prove(witness, pieces) : null)?.Rates(cell.Lo, cell.Hi)
            ?? rates;
        stages = Math.Min(stages, rates.Length);

        var (scale, states) = (1 << cell.Effort, rates[0].Length);
        var search = new FunnelSearch(FewestTerms * scale, Tolerance * problem.TargetSize / stages / (scale * scale));
        Forecast[] forecasts = [.. rates.Chunk(rates.Length / stages)
            .SelectMany(_ => Enumerable.Range(0, states), (stage, error) => Forecast(search, stage, error))
            .TakeWhile(forecast => forecast is not null).OfType<Forecast>()];
        Additions += SeriesBuilder.Additions - before;

        var isWhole = forecasts.Length == states * stages;
        IsTruncated |= !isWhole || search.Left > 0.2 * forecasts.Sum(forecast => forecast.Slack.ToDouble());
        return isWhole ? new(problem, [.. forecasts.Chunk(states)]) : null;
    }

    /// <summary>
    /// Into how many parts to cut the horizon, for terms from some degree in the error to move it little.
    /// </summary>
    private static int Enough(Series[][] rates, int leastDegree, double most)
    {
        var speed = rates.SelectMany(piece => piece).Max(rate => rate.Keys
            .Select((key, i) => (Degree: Degrees.InErrors(key), Size: Math.Abs(rate.Coefficient(i))))
            .Sum(term => term.Degree < leastDegree ? 0 : term.Degree * term.Size));
        var parts = Witnesses.Parts;
        while (parts < Witnesses.MostPieces && 2 * rates.Length * speed > most * parts)
        {
            parts *= 2;
        }

        return parts;
    }

    private Forecast? Forecast(FunnelSearch search, Series[][] rates, int error)
    {
        cancellation.ThrowIfCancellationRequested();
        return search.Find(rates, error) is { } funnel ? CellCheck.Run(rates, funnel, error) : null;
    }
}
