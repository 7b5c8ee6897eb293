using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>Compares a sampled observer with the continuous one, of which a proof speaks.</summary>
internal static class PeriodCheck
{
    public static IReadOnlyList<Warning> Of(Evaluation continuous, Evaluation sampled, double period) =>
        sampled.Share >= 0.9 * continuous.Share ? [] :
        [
            new(
                "period-too-long",
                $"the period {Wording.Number(period)} is too long: sampling lowers the share from "
                + $"{Wording.Percent(continuous.Share)} to {Wording.Percent(sampled.Share)}. Shorten it, or lower the "
                + "gain"),
        ];
}
