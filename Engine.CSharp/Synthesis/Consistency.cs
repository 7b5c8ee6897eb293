using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Synthesis;

/// <summary>Checks proved ≤ simulated ≤ ceiling. The three come from independent code, so a breach shows a fault in ours.</summary>
internal static class Consistency
{
    public static IEnumerable<Warning> Of(Result result)
    {
        if (result is { IsProved: { } isProved, Evaluation: { } evaluation })
        {
            // The simulator's misses are right to a few parts in a thousand, and a proved set may be that tight.
            var refuted = evaluation.Sample.Points.Where((error, i) => evaluation.Verdicts[i].Miss > 1.01 && isProved(error));
            if (refuted.FirstOrDefault() is { } error)
            {
                yield return Fault($"the error {Wording.Point(result.Design.Plant.Errors, error)} is proved good, but fails in simulation");
            }
        }

        (string Name, double? Share)[] chain =
            [("the proved share", result.ProvedShare), ("the simulated share", result.SimulatedShare), ("the ceiling", result.Ceiling)];
        var known = chain.Where(figure => figure.Share is not null).Select(figure => (figure.Name, Share: figure.Share!.Value)).ToArray();
        foreach (var (lower, upper) in known.Zip(known.Skip(1)).Where(pair => Exceeds(pair.First.Share, pair.Second.Share)))
        {
            yield return Fault($"{lower.Name}, {Wording.Percent(lower.Share)}, is above {upper.Name}, {Wording.Percent(upper.Share)}");
        }
    }

    /// <summary>Each share is sampled to 0.003, or to 5% of itself where it is small.</summary>
    private static bool Exceeds(double lower, double upper) => lower - upper > Math.Min(0.006, 0.1 * lower + 0.0005);

    private static Warning Fault(string what) => new(
        "inconsistent", $"{what}. That must never happen: Obsynth has a bug. Trust none of these figures, and please report the design");
}
