using Obsynth.Simulation;

namespace Obsynth.Bounding;

/// <summary>A gain in the user's units that no witness shows to be poor, with a rough share.</summary>
internal sealed record Candidate(double[] Gain, double Share);

/// <summary>One visit to a cell. It adds witnesses while they pay, and splits where the ceiling stays high.</summary>
internal sealed class Examination
{
    private const int MostSieves = 12, FewestErrors = 64, SplitDepth = 3;
    private const double Narrowest = 1e-6;

    private readonly Problem problem;
    private readonly Cell cell;
    private readonly Box box;
    private readonly double goal, aim;
    private readonly int size;
    private readonly List<Scenario> unused;
    private readonly List<Sieve> sieves = [];
    private readonly Forecaster forecaster;
    private readonly Coverage coverage;

    // A place in the cell where too many errors are good for every witness.
    private double[]? blocked;
    private long steps;

    public Examination(Problem problem, Round round, Cell cell, CancellationToken cancellation)
    {
        (this.problem, this.cell, box) = (problem, cell, new(cell.Lo, cell.Hi));
        (goal, aim, unused) = (round.Goal, round.Aim, [.. round.Witnesses]);

        // A part of the sample settles most cells. More is counted only where its allowance is what is in the way.
        size = (int)Math.Clamp(FewestErrors / goal * Math.Pow(4, cell.Sampling), 2 * FewestErrors, Everything);
        (forecaster, coverage) = (new(problem, cell, cancellation), new(problem, box, size, sieves, cancellation));
    }

    /// <summary>The most promising gain that was met.</summary>
    public Candidate? Candidate { get; private set; }

    /// <summary>About the nanoseconds that it took, counted so that it is the same on every machine.</summary>
    public long Work => 2_000_000 + 50 * forecaster.Additions + 10 * steps + sieves.Sum(sieve => sieve.Work);

    private int Everything => problem.Errors.Length;

    /// <summary>The cell or its parts, with ceilings no higher than before. Those outside L are left out.</summary>
    public Cell[] Run()
    {
        Sift();
        var whole = Box.Unit(box.Lo.Length);
        var depth = box.Lo.Length == 0 ? 0 : sieves.Count == 0 ? 1 : SplitDepth;
        return [.. Parts(whole, coverage.Ceiling(whole) > goal ? Escalated() : cell, depth)];
    }

    /// <summary>Counts what is left of the errors, adding a witness for each hot spot in turn.</summary>
    private void Sift()
    {
        var (needed, hot) = (problem.Count(goal, size), (int)(aim * size));
        while (coverage.Refine(needed, sieves.Count < MostSieves ? hot : int.MaxValue) is { } spot)
        {
            var gain = problem.Gain(box.At(spot.Place));
            var (witness, good) = Survey(gain, spot.Errors);
            if (witness is null)
            {
                var share = good * spot.Errors.Length / size;
                Candidate = Candidate?.Share > share ? Candidate : new(gain, share);
                blocked = size == Everything && share * size > needed ? spot.Place : blocked;
                hot = (int)(1.03 * spot.Errors.Length);
            }
            else if (unused.Remove(witness) && forecaster.Sieve(witness) is { } sieve)
            {
                sieves.Add(sieve);
            }
            else
            {
                hot = int.MaxValue;
            }
        }
    }

    /// <summary>The provable witness that refutes most errors at a gain, if any; and the part that none does.</summary>
    private (Scenario? Witness, double Good) Survey(double[] gain, int[] errors)
    {
        double[][] probes = [.. Points.Spread(errors, Sheet.Lanes).Select(i => problem.Sample[i])];
        var failures = unused.ConvertAll(witness =>
        {
            var search = problem.Simulator.Begin(gain, 2 * forecaster.Pieces, probes, alone: true);
            search.Sweep([witness]);
            steps += search.Steps;
            return (Witness: witness, Bad: search.Verdicts.Index().Where(v => !v.Item.IsGood).Select(v => v.Index));
        });
        var best = failures.Where(f => f.Bad.Count() > 0.02 * probes.Length).OrderByDescending(f => f.Bad.Count())
            .Select(f => f.Witness).FirstOrDefault(witness => forecaster.Prove(witness) is not null);
        return (best, 1 - failures.SelectMany(f => f.Bad).Distinct().Count() / (double)probes.Length);
    }

    /// <summary>The cell with more of what it lacks: accuracy, or sampled errors. It stalls if nothing helps.</summary>
    private Cell Escalated()
    {
        var (good, left) = ((double)coverage.Peak!.Errors.Length / size, (double)coverage.LeftAtPeak() / size);
        var room = 0.3 * (goal - good);
        var isLoose = sieves.Count == 0 || left - good > Math.Max(room, 2.0 / size);
        var raisesEffort = isLoose && forecaster.IsTruncated && cell.Effort < Cell.MostEffort;
        var raisesSampling = sieves.Count > 0 && size < Everything && problem.Share(good * size, size) - good > room;
        var isStuck = (isLoose && problem.Share(left * size, size) > goal)
            || box.Hi.Zip(box.Lo).All(ends => ends.First - ends.Second < Narrowest);
        return cell with
        {
            Effort = cell.Effort + (raisesEffort ? 1 : 0),
            Sampling = cell.Sampling + (raisesSampling ? 1 : 0),
            Stalls = cell.Stalls + (isStuck && !raisesEffort && !raisesSampling ? 1 : 0),
        };
    }

    /// <summary>Halves a box, a few times over, wherever its ceiling is above the goal.</summary>
    private IEnumerable<Cell> Parts(Box part, Cell model, int depth)
    {
        if (coverage.Ceiling(part) is not { } ceiling)
        {
            return [];
        }

        if (depth > 0 && ceiling > goal)
        {
            return part.Halves(coverage.Axis(part)).SelectMany(half => Parts(half, model, depth - 1));
        }

        var (lo, hi) = box.At(part);
        var stalls = blocked is not null && part.Holds(blocked) ? cell.Stalls + 1 : model.Stalls;
        var kind = ceiling > goal ? model with { Stalls = stalls } : cell;
        return [kind with { Lo = lo, Hi = hi, Ceiling = Math.Min(cell.Ceiling, ceiling) }];
    }
}
