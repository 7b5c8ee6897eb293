using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Proof;

/// <summary>What the user is told about a proof's assumptions, and about a proof that is small or missing.</summary>
internal static class ProofAdvice
{
    private const string NothingCode = "nothing-proved";
    private const double SmallRatio = 0.25;

    public static Warning NoGoodError { get; } = new(
        NothingCode,
        "Nothing is proved, because simulation finds no initial error that this gain brings to the target. "
        + "Try another gain, a longer horizon or a wider target.");

    public static Warning Nothing(Obstacle obstacle) => new(NothingCode, "Nothing is proved. " + obstacle switch
    {
        Obstacle.PlantTube =>
            "The plant could not be shown to stay in a bounded region until the horizon. "
            + "Narrow 'initial', shorten the horizon, or state where the plant stays with 'envelope'.",
        Obstacle.Enclosure =>
            "A denominator, root, logarithm or tangent comes too near the edge of its domain for its slope "
            + "to be bounded. Narrow 'initial' or 'error', or state where the plant stays with 'envelope'.",
        Obstacle.Size =>
            "The smallest programme for this plant is past the work budget. Reduce the states, or the nonlinear terms.",
        Obstacle.Rounding =>
            "The solver's result was not accurate enough for the exact check. That is likely where the good errors are "
            + "a tiny part of E, or the observer is very stiff. Narrow 'error', or use a smaller gain.",
        Obstacle.Stopped => "The search was stopped before its first proof. Give it more time.",
        _ =>
            "No funnel was found that keeps even the smallest errors from failing. That is likely where "
                + "noise alone takes "
            + "the error near the target's edge, or the plant's start changes the error's dynamics a lot. "
            + "Widen the target, lengthen the horizon, or narrow 'initial' and the signals' ranges.",
    });

    public static Warning Contradiction(Design design, double[] error) => new(
        "proof-contradicted",
        $"A certificate passed the exact check, but simulation finds that {Wording.Point(design.Plant.Errors, error)} "
        + "fails, so the proof is withheld. One of the two is at fault: please report this design.");

    public static IEnumerable<Warning> Assumptions(Design design) => design.Envelope is { } envelope
        ? [new("assumes-envelope",
            $"The proof assumes that the plant keeps to its envelope until the horizon: {envelope}.")]
        : [];

    public static IEnumerable<Warning> Shortfall(double ratio, bool stopped) => ratio < SmallRatio && !stopped
        ? [new(
            "little-proved",
            $"The proof covers {Wording.Percent(ratio)} of the errors that simulation finds good. "
            + "A narrower 'initial' set, or narrower ranges for the signals, usually lets it cover more.")]
        : [];
}
