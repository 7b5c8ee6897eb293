using System.Numerics;

namespace Obsynth.Bounding;

/// <summary>What a sieve makes of one initial error, over a box of gains.</summary>
internal enum Ruling
{
    /// <summary>It is bad for every gain of the box.</summary>
    Refuted,

    /// <summary>It seems bad in the middle of the box, so a smaller box should refute it.</summary>
    Doubted,

    /// <summary>It seems good in the middle of the box.</summary>
    Open,

    /// <summary>It keeps to the bound and the target for every gain of the box.</summary>
    Passed,
}

/// <summary>
/// Carries sampled errors through the checked forecasts of one witness. An error is bad once all the places where it
/// can be are outside the bound, or at the horizon outside the target. Not for use from two threads.
/// </summary>
internal sealed class Sieve
{
    private readonly Problem problem;
    private readonly GainTerms gainTerms;
    private readonly Stage[] stages;
    private readonly Bundle bundle;

    /// <param name="problem">The design.</param>
    /// <param name="forecasts">For each part of the horizon, one for each error.</param>
    public Sieve(Problem problem, Forecast[][] forecasts)
    {
        (this.problem, gainTerms) = (problem, new(problem.Coordinates.Free.Length));
        stages = Array.ConvertAll(forecasts, part => new Stage(part, gainTerms));
        bundle = new(forecasts[0].Length, gainTerms.Axes);
        double Size(int variable) => forecasts.SelectMany(part => part).Sum(f =>
            f.Start.Keys.Select((key, i) => Math.Abs(f.Start.Coefficient(i)) * Degrees.In(key, variable)).Sum());
        double[] sizes = [.. Enumerable.Range(Degrees.FirstGain, gainTerms.Axes).Select(Size)];
        Sensitivity = Array.ConvertAll(sizes, size => size / (sizes.Sum() + 1e-300));
    }

    /// <summary>The multiplications of vectors so far, as a measure of work.</summary>
    public long Work { get; private set; }

    /// <summary>How much the forecasts depend on each axis of the cell, in parts of 1.</summary>
    public double[] Sensitivity { get; }

    /// <summary>
    /// A ruling for each of the sampled errors with these places, over a box in the cell's coordinates.
    /// </summary>
    public Ruling[] Judge(Box box, IReadOnlyList<int> errors)
    {
        gainTerms.Focus(box);
        Array.ForEach(stages, stage => stage.Focus(gainTerms));
        Work += stages.Sum(stage => stage.Cost) * (errors.Count / 4 + 4L);

        var (rulings, lanes) = (new Ruling[errors.Count], Vector<double>.Count);
        Span<double> values = stackalloc double[lanes];
        for (var first = 0; first < errors.Count; first += lanes)
        {
            for (var i = 0; i < bundle.Centre.Length; i++)
            {
                for (var lane = 0; lane < lanes; lane++)
                {
                    values[lane] = problem.Errors[errors[Math.Min(first + lane, errors.Count - 1)]][i];
                }

                bundle.Centre[i] = new(values);
            }

            var (lo, mid, hi) = Margins();
            for (var lane = 0; lane < lanes && first + lane < errors.Count; lane++)
            {
                rulings[first + lane] = hi[lane] < 0 ? Ruling.Refuted
                    : lo[lane] >= 0 ? Ruling.Passed
                    : mid[lane] >= 0 ? Ruling.Open : Ruling.Doubted;
            }
        }

        return rulings;
    }

    /// <summary>The least <see cref="Fence.Margin"/> along the way from the bundle's centre.</summary>
    private Margin Margins()
    {
        Array.Clear(bundle.Slopes);
        Array.Clear(bundle.Shape);
        Array.Clear(bundle.Radius);
        var least = Margin.Widest;
        foreach (var stage in stages)
        {
            stage.Advance(bundle);
            least = least.Least(problem.Bound.Margin(bundle.Centre, bundle.Radius));
            if (Vector.LessThanAll(least.Hi, Vector<double>.Zero))
            {
                return least;
            }
        }

        return least.Least(problem.Target.Margin(bundle.Centre, bundle.Radius));
    }
}
