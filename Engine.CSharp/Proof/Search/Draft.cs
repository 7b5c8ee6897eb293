using Obsynth.Proof.Funnels;

namespace Obsynth.Proof.Search;

/// <summary>A proof in floating point: a guard for each duty of a stage. Its set is where all of them agree.</summary>
internal sealed class Draft
{
    private readonly double[] masses;

    /// <param name="stage">The stage.</param>
    /// <param name="guards">A guard for each of its duties.</param>
    /// <param name="masses">The part of the good set that each probe stands for.</param>
    public Draft(Stage stage, IReadOnlyList<Guard> guards, double[] masses)
    {
        (Stage, Guards, this.masses) = (stage, guards, masses);
        Gauges = Largest(guards);
        (Ratio, Score) = (masses.Where((_, i) => Gauges[i] < 1).Sum(), Worth(Gauges));
    }

    public Stage Stage { get; }

    public IReadOnlyList<Guard> Guards { get; }

    /// <summary>For each probe, a number that is below 1 inside the set.</summary>
    public double[] Gauges { get; }

    /// <summary>The part of the good set that it proves.</summary>
    public double Ratio { get; }

    /// <summary>About the ratio, but never zero.</summary>
    public double Score { get; }

    public Draft With(Guard guard) =>
        new(Stage, [.. Guards.Select(old => old.Duty == guard.Duty ? guard : old)], masses);

    /// <summary>The work that it would take to make again.</summary>
    public double Cost => Stage.Cost + Guards.Sum(guard => guard.Cost);

    /// <summary>
    /// The score if all sets were a little larger, but for one duty's. It shows gains that the others still hide.
    /// </summary>
    public double Outlook(Duty? duty)
    {
        var eased = Array.ConvertAll(Gauges, g => g / 1.3);
        var own = Guards.FirstOrDefault(guard => guard.Duty == duty)?.Cover.Gauges ?? eased;
        return Worth([.. eased.Zip(own, Math.Max)]);
    }

    /// <summary>How much a guard holds the draft back, in logarithms.</summary>
    public double Blame(Guard guard) => Math.Log(Outlook(null) / Outlook(guard.Duty));

    /// <summary>Whether a guard rules out a probe that the others allow, or nearly allow.</summary>
    public bool Binds(Guard guard) =>
        Largest([.. Guards.Where(other => other.Duty != guard.Duty)]).Zip(guard.Cover.Gauges)
            .Any(g => g is ( < 1, > 1));

    /// <summary>
    /// Weights for a duty's next cover. Lowering a cover at the edge of the set, where it is the one that decides, is
    /// what enlarges the set to first order. The other weights keep the step short.
    /// </summary>
    public double[] Weights(Duty duty)
    {
        var own = Guards.FirstOrDefault(guard => guard.Duty.IsLike(duty))?.Cover.Gauges ?? Gauges;
        var sorted = Gauges.Order().ToArray();

        // The next set should be larger than this one, the more so the more is left to gain.
        var hoped = Math.Pow(Gauges.Count(g => g < 1), 0.8) * Math.Pow(Gauges.Length, 0.2);
        var inside = Math.Max(hoped, 24 * Stage.Errors.Count);
        var (near, far) = (Rank(0.6), Rank(1.35));
        return [.. Gauges.Select((g, i) =>
        {
            var band = g < near ? 0.15 : g <= far ? 1 : 0.1 * Math.Pow(far / g, Stage.Errors.Count + 1);
            return masses[i] * band * (g > 0 ? Math.Clamp(Math.Pow(Math.Max(0, own[i]) / g, 4), 0.05, 1) : 0.05);
        })];

        double Rank(double multiple) => Math.Max(1e-9, sorted[Math.Min(sorted.Length - 1, (int)(multiple * inside))]);
    }

    /// <summary>The mass inside, and a little for that outside, which ranks sets too small to hold a probe.</summary>
    private double Worth(double[] gauges) =>
        gauges.Zip(masses, (g, mass) => g < 1 ? mass : 0.01 * mass * Math.Pow(g, -Stage.Errors.Count / 2.0)).Sum();

    private double[] Largest(IReadOnlyList<Guard> guards)
    {
        double[] largest = [.. Stage.Gate];
        foreach (var gauges in guards.Select(guard => guard.Cover.Gauges))
        {
            for (var i = 0; i < largest.Length; i++)
            {
                largest[i] = Math.Max(largest[i], gauges[i]);
            }
        }

        return largest;
    }
}
