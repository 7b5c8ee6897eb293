using Obsynth.Simulation;

namespace Obsynth.Bounding;

/// <summary>
/// What all cells of one design share. It follows from the design and the seed, and is safe for threads.
/// </summary>
internal sealed class Problem
{
    private readonly Fence gains;
    private readonly double[] gainMids, gainRadii;

    public Problem(Simulator simulator)
    {
        var design = simulator.Design;
        (Simulator, Coordinates) = (simulator, new(design));
        gainMids = [.. Coordinates.Gains.Select(range => range.Mid.ToDouble())];
        gainRadii = [.. Coordinates.Gains.Select(range => range.Radius.ToDouble())];
        var count = Coordinates.Errors.Length <= 2 ? 4096 : 8192;
        Sample = ErrorSample.Even(simulator.Errors, count, simulator.Seed).Points;
        var box = Array.ConvertAll(Coordinates.Errors, range =>
            (Mid: range.Mid.ToDouble(), Radius: range.Radius.ToDouble()));
        Errors = [.. Sample.Select(error => error.Zip(box, (e, range) => (e - range.Mid) / range.Radius).ToArray())];
        TargetSize = design.Plant.Errors
            .Zip(Coordinates.Errors, (e, whole) => design.Target.Box.GetValueOrDefault(e, whole).Radius / whole.Radius)
            .Min(size => Math.Clamp(size.ToDouble(), 1e-6, 0.1));
        Target = new(design.Target, design.Plant.Errors, Coordinates.Errors);
        Bound = new(design.Bound, design.Plant.Errors, Coordinates.Errors);
        gains = new(design.Gains, design.Plant.GainEntries, Coordinates.Gains);
        Witnesses = new(Coordinates, simulator);
    }

    public Simulator Simulator { get; }

    public Coordinates Coordinates { get; }

    public Witnesses Witnesses { get; }

    /// <summary>The errors that stand for E, in the user's units.</summary>
    public double[][] Sample { get; }

    /// <summary>The same, scaled to the box around the bound.</summary>
    public double[][] Errors { get; }

    /// <summary>About the target's least radius, scaled.</summary>
    public double TargetSize { get; }

    public Fence Target { get; }

    public Fence Bound { get; }

    /// <summary>All entries of a gain in the user's units, from the coordinates of its free ones.</summary>
    public double[] Gain(double[] place) => [.. Spread(place, 0).Select((s, i) => gainMids[i] + gainRadii[i] * s)];

    /// <summary>False only where no gain of L lies in the box.</summary>
    public bool MeetsGains(Box box) =>
        !gains.Excludes(Spread(box.Middle, 0), Spread([.. box.Hi.Zip(box.Lo, (hi, lo) => (hi - lo) / 2)], 1));

    /// <summary>
    /// The share of so many among the first <paramref name="size"/> errors, raised by an allowance for the sample's
    /// error. That is three errors, and some binomial deviations. A large Halton sample of a plane scatters far
    /// less than a random one, but with more states it is little better.
    /// </summary>
    public double Share(double count, int size)
    {
        var deviation = Math.Sqrt(count * Math.Max(0, 1 - count / size));
        var deviations = Coordinates.Errors.Length > 2 ? 3 : size == Errors.Length ? 0.5 : 2;
        return Math.Min(1, (count + 3 + deviations * deviation) / size);
    }

    /// <summary>The most errors whose <see cref="Share"/> is at most this.</summary>
    public int Count(double share, int size)
    {
        var count = (int)(share * size);
        while (count > 0 && Share(count, size) > share)
        {
            count--;
        }

        return count;
    }

    private double[] Spread(double[] free, double others)
    {
        double[] all = [.. gainMids.Select(_ => others)];
        foreach (var (entry, value) in Coordinates.Free.Zip(free))
        {
            all[entry] = value;
        }

        return all;
    }
}
