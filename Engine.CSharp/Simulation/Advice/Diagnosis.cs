using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>Says why a share is not larger, and what to change.</summary>
internal static class Diagnosis
{
    // Below this, a share is small enough to need explaining.
    private const double Small = 0.5;

    /// <param name="simulator">The simulator that made the evaluation.</param>
    /// <param name="evaluation">What it found for a gain.</param>
    /// <param name="chosen">Whether the gain is the best that a search found.</param>
    public static IReadOnlyList<Warning> Of(Simulator simulator, Evaluation evaluation, bool chosen)
    {
        var isSmall = evaluation.Share < Small;
        Warning?[] causes =
        [
            isSmall ? Blindness.Of(simulator, evaluation) : null,
            isSmall ? Noise(simulator, evaluation) : null,
            chosen && evaluation.Share < 0.99 ? Edge(simulator.Design, evaluation.Gain) : null,
        ];
        return
        [
            .. evaluation.Warnings, .. causes.OfType<Warning>(), .. Failures(simulator, evaluation),
            .. Aftermath.Of(simulator, evaluation).Warnings(simulator.Design.Plant),
        ];
    }

    private static Warning? Noise(Simulator simulator, Evaluation evaluation)
    {
        var unknown = simulator.Design.Plant.Signals.Where(signal => !signal.IsKnown).Select(signal => signal.Variable)
            .ToArray();
        if (unknown.Length == 0)
        {
            return null;
        }

        var zero = new double[simulator.Errors.Dimension];
        var search = simulator.Begin([.. evaluation.Gain.Entries], evaluation.Resolution, [zero], alone: true);
        search.Sweep([.. evaluation.WorstScenarios.Take(64), .. simulator.Varied], enough: double.MaxValue);
        search.Climb(simulator.Space, Goal.Target, [0]);
        return search.Verdicts[0].Final.Miss is > 1 and < double.PositiveInfinity and var miss
            ? new(
                "noise-exceeds-target",
                $"even from no error at all, {string.Join(" and ", unknown)} can drive the error to "
                + $"{Wording.Number(miss)} times the target with this gain. Widen the target by that much, or narrow "
                + "the unknown signals with a better sensor or model")
            : null;
    }

    private static Warning? Edge(Design design, Gain gain)
    {
        var shape = new Shape(design.Gains);
        var broken = shape.Free.Index().SelectMany(_ => (int[])[-1, 1], (free, side) =>
        {
            // Within a hundredth of its own size, since L may be far wider than the gain is large.
            var nudge = side * Math.Max(0.01 * Math.Abs(gain.Entries[free.Item]), 1e-4 * shape.Radii[free.Index]);
            return GainCheck.Broken(design.Gains, new(
                design.Plant, gain.Entries.Select((entry, k) => k == free.Item ? entry + nudge : entry)));
        }).OfType<string>().Distinct().ToArray();
        return broken.Length == 0 ? null : new(
            "gain-on-edge",
            $"the best gain lies on the edge of the allowed set, at {string.Join(" and ", broken)}. Widen it there: "
            + "that may give a larger share");
    }

    /// <summary>
    /// Sorts a part of the bad errors by how they fail. The evaluation left each at its first failure.
    /// </summary>
    private static IEnumerable<Warning> Failures(Simulator simulator, Evaluation evaluation)
    {
        var sample = evaluation.Sample;
        var bad = Points.Spread([.. Enumerable.Range(0, sample.Count).Where(i => !evaluation.Verdicts[i].IsGood)], 512);
        var search = simulator.Begin(
            [.. evaluation.Gain.Entries], evaluation.Resolution, [.. bad.Select(i => sample.Points[i])], alone: false);
        search.Sweep(
            k => [evaluation.Verdicts[bad[k]].Scenario, .. evaluation.WorstScenarios.Take(16)], double.MaxValue);
        search.Climb(simulator.Space, Goal.Target,
            [.. Enumerable.Range(0, bad.Length).Where(k => search.Verdicts[k].Final.Miss <= 1)]);

        var total = bad.Sum(i => sample.Weights[i]);
        double Part(Func<Verdict, bool> fails) =>
            total > 0 ? bad.Where((_, k) => fails(search.Verdicts[k])).Sum(i => sample.Weights[i]) / total : 0;
        string OfAll(double part) => $"{Wording.Percent(part * (1 - evaluation.Share))} of the initial errors";

        if (Part(v => double.IsInfinity(v.Miss)) is >= 0.05 and var lost)
        {
            yield return new(
                "estimate-diverges",
                $"for {OfAll(lost)}, the estimate blows up or reaches a point where the model is undefined. Narrow the "
                + "error set, or guard the model's terms with sat(…)");
        }

        if (Part(v => v.Final.Miss is > 1 and < double.PositiveInfinity) is >= 0.25 and var late
            && evaluation.Share < Small)
        {
            yield return new(
                "errors-arrive-late",
                $"{OfAll(late)} are outside the target at the horizon. Lengthen the horizon, widen the target, or "
                + "narrow the error set");
        }

        if (Part(v => v.Final.Miss <= 1) is >= 0.25 and var peaking && peaking * (1 - evaluation.Share) >= 0.05)
        {
            var peak = search.Verdicts.Where(v => v.Final.Miss <= 1).Max(v => v.Peak.Miss);
            var isStated = simulator.Design.Transient is not null;
            yield return new(
                "errors-leave-bound",
                $"{OfAll(peaking)} reach the target in time, and fail only by leaving the "
                + $"{(isStated ? "transient" : "error")} set on the way, by up to {Wording.Number(peak)} times its "
                + "size. If such peaks are harmless, "
                + (isStated ? "widen the transient set" : "allow them with a larger `transient` set"));
        }
    }
}
