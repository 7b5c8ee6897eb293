using Obsynth.Simulation;

namespace Obsynth.Bounding;

/// <summary>A gain in the user's units that no witness shows to be poor, with a rough share.</summary>
internal sealed record Candidate(double[] Gain, double Share);

/// <summary>One visit to a cell. It adds witnesses while they pay, and splits the cell where its ceiling stays too high.</summary>
internal sealed class Examination
{
    private const int MostSieves = 12, FewestTerms = 300, FewestErrors = 64, SplitDepth = 3;
    private const double Narrowest = 1e-6;

    private readonly Problem problem;
    private readonly Cell cell;
    private readonly Box box;
    private readonly int pieces;
    private readonly List<Scenario> unused;
    private readonly List<Sieve> sieves = [];
    private readonly CancellationToken cancellation;
    private double[]? blocked;
    private bool isTruncated;
    private long additions, steps;

    public Examination(Problem problem, Cell cell, IReadOnlyList<Scenario> witnesses, CancellationToken cancellation)
    {
        (this.problem, this.cell, this.cancellation, box, unused) = (problem, cell, cancellation, new(cell.Lo, cell.Hi), [.. witnesses]);
        pieces = problem.Witnesses.Pieces(new[] { box.Lo, box.Middle, box.Hi }.Select(problem.Gain));
    }

    /// <summary>The most promising gain that was met.</summary>
    public Candidate? Candidate { get; private set; }

    /// <summary>About the nanoseconds that it took, counted so that it is the same on every machine.</summary>
    public long Work => 1_000_000 + 40 * additions + 10 * steps + sieves.Sum(sieve => sieve.Work);

    /// <summary>The cell, or its parts, with ceilings no higher than before. Parts that hold no gain of L are left out.</summary>
    /// <param name="goal">The ceiling that is needed.</param>
    /// <param name="aim">A lower share, above which a gain is worth another witness.</param>
    public Cell[] Run(double goal, double aim)
    {
        // A part of the sample settles most cells. More is counted only where the allowance is what is in the way.
        var (all, unit) = (problem.Errors.Length, Box.Unit(box.Lo.Length));
        var size = (int)Math.Clamp(FewestErrors / goal * Math.Pow(4, cell.Effort), 2 * FewestErrors, all);
        var coverage = Sift(size, goal, aim);
        if (!(coverage.Ceiling(unit) > goal))
        {
            return [.. Parts(coverage, unit, cell, goal, 0)];
        }

        var (seemGood, left, needed) = (coverage.Peak!.Errors.Length, coverage.LeftAtPeak(), problem.Count(goal, size));
        var isLoose = sieves.Count == 0 || left - seemGood > 0.3 * Math.Max(3, needed - seemGood);
        var isCrowded = size < all && problem.Share(left, size) - (double)left / size > 0.3 * (goal - (double)left / size);
        var canImprove = cell.Effort < Cell.MostEffort && (isCrowded || (isLoose && isTruncated));
        var isStalled = (!canImprove && (sieves.Count == 0 || (isLoose && left > needed))) || box.Hi.Zip(box.Lo).All(x => x.First - x.Second < Narrowest);
        var next = cell with { Effort = cell.Effort + (canImprove ? 1 : 0), Stalls = cell.Stalls + (isStalled && !canImprove ? 1 : 0) };
        return [.. Parts(coverage, unit, next, goal, box.Lo.Length == 0 ? 0 : sieves.Count == 0 ? 1 : SplitDepth)];
    }

    /// <summary>Halves a box, a few times over, wherever its ceiling is above the goal.</summary>
    private IEnumerable<Cell> Parts(Coverage coverage, Box part, Cell model, double goal, int depth)
    {
        if (coverage.Ceiling(part) is not { } ceiling)
        {
            return [];
        }

        if (depth > 0 && ceiling > goal)
        {
            return part.Halves(coverage.Axis(part)).SelectMany(half => Parts(coverage, half, model, goal, depth - 1));
        }

        var (lo, hi) = box.At(part);
        var isBlocked = ceiling > goal && blocked is not null && blocked.Index().All(x => part.Lo[x.Index] <= x.Item && x.Item <= part.Hi[x.Index]);
        return [new(lo, hi, Math.Min(cell.Ceiling, ceiling), model.Effort, Math.Max(model.Stalls, cell.Stalls + (isBlocked ? 1 : 0)))];
    }

    /// <summary>Counts what is left of so many errors, adding a witness for each hot spot in turn.</summary>
    private Coverage Sift(int size, double goal, double aim)
    {
        var coverage = new Coverage(problem, box, size, sieves);
        var (needed, hot) = (problem.Count(goal, size), (int)(aim * size));
        while (coverage.Refine(needed, sieves.Count < MostSieves ? hot : int.MaxValue) is { } spot)
        {
            cancellation.ThrowIfCancellationRequested();
            var gain = problem.Gain(box.At(spot.Place));
            var (witness, good) = Survey(gain, spot.Errors);
            if (witness is null)
            {
                var count = good * spot.Errors.Length;
                Candidate = Candidate?.Share > count / size || sieves.Count == 0 ? Candidate : new(gain, count / size);
                blocked = size == problem.Errors.Length && count > needed ? spot.Place : blocked;
                hot = (int)(1.03 * spot.Errors.Length);
            }
            else if (!Add(witness))
            {
                hot = int.MaxValue;
            }
        }

        return coverage;
    }

    /// <summary>The witness that refutes most of some errors at a gain, if that is worth it; and the part that none refutes.</summary>
    private (Scenario? Witness, double Good) Survey(double[] gain, int[] errors)
    {
        double[][] probes = [.. Points.Spread(errors, Sheet.Lanes).Select(i => problem.Sample[i])];
        var failures = unused.ConvertAll(witness =>
        {
            var search = problem.Simulator.Begin(gain, 2 * pieces, probes, alone: true);
            search.Sweep([witness]);
            steps += search.Steps;
            return (Witness: witness, Bad: Enumerable.Range(0, probes.Length).Where(i => !search.Verdicts[i].IsGood).ToArray());
        });
        var best = failures.Where(f => f.Bad.Length > 0.02 * probes.Length).OrderByDescending(f => f.Bad.Length)
            .Select(f => f.Witness).FirstOrDefault(witness => problem.Witnesses.Prove(witness, pieces) is not null);
        return (best, 1 - failures.SelectMany(f => f.Bad).Distinct().Count() / (double)probes.Length);
    }

    /// <summary>Finds and checks a witness's funnels. False if there are none, so that the cell is too large.</summary>
    private bool Add(Scenario witness)
    {
        unused.Remove(witness);
        var (before, scale, states) = (SeriesBuilder.Additions, 1 << cell.Effort, problem.Errors[0].Length);
        var search = new FunnelSearch(FewestTerms * scale, 0.05 * problem.TargetSize / Witnesses.Parts / (scale * scale));
        Forecast[] forecasts = [.. problem.Witnesses.Prove(witness, pieces)!.Rates(box.Lo, box.Hi).Chunk(pieces / Witnesses.Parts)
            .SelectMany(_ => Enumerable.Range(0, states), (rates, error) =>
            {
                cancellation.ThrowIfCancellationRequested();
                return search.Find(rates, error) is { } funnel ? CellCheck.Run(rates, funnel, error) : null;
            })
            .TakeWhile(forecast => forecast is not null).OfType<Forecast>()];
        additions += SeriesBuilder.Additions - before;

        var isWhole = forecasts.Length == states * Witnesses.Parts;
        isTruncated |= !isWhole || search.Left > 0.2 * forecasts.Sum(forecast => forecast.Slack.ToDouble());
        if (isWhole)
        {
            sieves.Add(new(problem, [.. forecasts.Chunk(states)]));
        }

        return isWhole;
    }
}
