using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Synthesis;

/// <summary>
/// Checks that simulated ≤ ceiling. The two come from independent code, so a breach shows a fault in ours. The prover
/// does the same for proved ≤ simulated, error by error, and withholds a proof that simulation contradicts.
/// </summary>
internal static class Consistency
{
    public static IEnumerable<Warning> Of(Result result)
    {
        var shares = result.Baselines.Select(baseline => (double?)baseline.SimulatedShare);
        if (shares.Concat([result.SimulatedShare, result.OuterShare]).Max() is { } share
            && result.Ceiling is { } ceiling && Exceeds(share, ceiling))
        {
            yield return new(
                "inconsistent",
                $"a simulated share of {Wording.Percent(share)} is above the ceiling of {Wording.Percent(ceiling)}. "
                + "That must never happen: Obsynth has a bug. Trust neither figure, and please report the design");
        }
    }

    /// <summary>
    /// The ceiling to report. One that is below the share by no more than sampling explains is raised to it, which can
    /// only weaken its claim. A larger breach is left to be seen.
    /// </summary>
    public static double? Reconcile(double? share, double? ceiling) =>
        share > ceiling && !Exceeds(share.Value, ceiling.Value) ? share : ceiling;

    /// <summary>Each share is sampled to 0.003, or to 5% of itself where it is small.</summary>
    private static bool Exceeds(double lower, double upper) => lower - upper > Math.Min(0.006, 0.1 * lower + 0.0005);
}
