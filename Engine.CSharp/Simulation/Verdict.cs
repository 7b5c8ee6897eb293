namespace Obsynth.Simulation;

/// <summary>
/// The worst that has been found for one initial error, for each goal. A miss of 1 is the edge of the set.
/// </summary>
internal struct Verdict
{
    /// <summary>The error itself, against the bound.</summary>
    public double Initial { get; private set; }

    /// <summary>The largest error on the way, against the bound.</summary>
    public (double Miss, Scenario? Scenario) Peak { get; private set; }

    /// <summary>The error at the horizon, against the target.</summary>
    public (double Miss, Scenario? Scenario) Final { get; private set; }

    public readonly double Miss => Math.Max(Peak.Miss, Final.Miss);

    public readonly bool IsGood => Miss <= 1;

    /// <summary>The scenario with the largest miss.</summary>
    public readonly Scenario Scenario => (Peak.Miss > Final.Miss ? Peak : Final).Scenario!;

    /// <summary>
    /// Like the miss, it is at most 1 exactly for a good error. But a peak counts by how much of the room left in the
    /// bound it uses, so that an error is not marginal merely because it starts near the edge.
    /// </summary>
    public readonly double Strain => Math.Max(Final.Miss, (Peak.Miss - Initial) / Math.Max(1e-9, 1 - Initial));

    public readonly (double Miss, Scenario? Scenario) this[Goal goal] => goal == Goal.Target ? Final : Peak;

    public void Note(Scenario scenario, Outcome outcome)
    {
        Initial = outcome.Initial;
        Peak = Peak.Scenario is null || outcome[Goal.Bound] > Peak.Miss ? (outcome[Goal.Bound], scenario) : Peak;
        Final = Final.Scenario is null || outcome[Goal.Target] > Final.Miss ? (outcome[Goal.Target], scenario) : Final;
    }
}
