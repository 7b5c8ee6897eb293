using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>How an initial error fails.</summary>
public enum Failure
{
    /// <summary>It leaves E, or the transient set, on its way.</summary>
    LeavesBound,

    /// <summary>It is outside the target at the horizon.</summary>
    MissesTarget,

    /// <summary>The estimate blows up, or reaches a point where the model is undefined.</summary>
    Diverges,
}

/// <summary>
/// An initial error that is not good, with a motion of the plant that shows it. All is in the user's units.
/// </summary>
/// <param name="Error">The initial error.</param>
/// <param name="Start">The plant's start.</param>
/// <param name="Signals">For each of the plant's signals, its values over equal parts of the horizon.</param>
/// <param name="Failure">What goes wrong.</param>
/// <param name="Time">When it is worst.</param>
/// <param name="Miss">The error then, in multiples of the set that it should be in. Infinite where it diverges.</param>
public sealed record Counterexample(
    IReadOnlyList<double> Error,
    IReadOnlyList<double> Start,
    IReadOnlyList<IReadOnlyList<double>> Signals,
    Failure Failure,
    double Time,
    double Miss)
{
    internal Trial Trial => new([.. Error], new([.. Start], [.. Signals.Select(values => values.ToArray())]));
}

/// <summary>What simulation found for one gain.</summary>
/// <param name="Gain">The gain.</param>
/// <param name="Sample">The initial errors that were tried.</param>
/// <param name="Verdicts">The worst found for each. The search leaves an error soon after it is refuted.</param>
/// <param name="WorstScenarios">The scenarios that are the worst for some error, the most decisive first.</param>
/// <param name="Resolution">The count of integration steps to the horizon.</param>
/// <param name="Counterexample">A small error that clearly fails; null where all are good.</param>
/// <param name="Warnings">What the user should know about the gain.</param>
internal sealed record Evaluation(
    Gain Gain,
    ErrorSample Sample,
    Verdict[] Verdicts,
    Scenario[] WorstScenarios,
    int Resolution,
    Counterexample? Counterexample,
    IReadOnlyList<Warning> Warnings)
{
    /// <summary>The share of E for which no counterexample was found.</summary>
    public double Share { get; } = Sample.ShareOf(i => Verdicts[i].IsGood);

    public IEnumerable<double[]> GoodErrors => Sample.Points.Where((_, i) => Verdicts[i].IsGood);

    /// <summary>
    /// The share of a subset of E on the same sample: at most <see cref="Share"/> if it holds no bad error.
    /// </summary>
    public double ShareOf(Func<double[], bool> contains) => Sample.ShareOf(i => contains(Sample.Points[i]));
}
