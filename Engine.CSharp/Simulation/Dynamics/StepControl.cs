namespace Obsynth.Simulation;

/// <summary>The dynamics are too stiff to simulate, so no share can be given.</summary>
public sealed class StiffnessException(string message) : Exception(message);

/// <summary>Chooses the count of steps by halving the step until that no longer changes how trajectories end.</summary>
internal static class StepControl
{
    /// <summary>The most steps to the horizon.</summary>
    public const int MostSteps = 1 << 16;

    // What one trajectory adds to the mean disagreement at most, so that a few at a discontinuity do not decide.
    private const double Cap = 0.1;

    /// <summary>
    /// The least resolution, from <paramref name="least"/> by doubling, at which the misses change by no more than
    /// <paramref name="tolerance"/> on average; null if there is none up to <paramref name="most"/>.
    /// </summary>
    public static int? Choose(
        Flow flow, double[] gain, Trial[] trials, double tolerance, int least, int most, CancellationToken token) =>
        flow.WithBatch<int?>(batch =>
        {
            Trial[] probes = [.. trials.Chunk(Sheet.Lanes).SelectMany(chunk => DefinedAtStart(batch, gain, chunk))];
            var coarse = Run(least);
            for (var resolution = least; resolution <= most; resolution *= 2)
            {
                var (fine, steps) = (Run(2 * resolution), (flow.StepsAt(resolution), flow.StepsAt(2 * resolution)));
                if (coarse.Zip(fine, (a, b) => Disagreement(a, b, steps)).Sum() <= tolerance * probes.Length)
                {
                    return resolution;
                }

                coarse = fine;
            }

            return null;

            Outcome[] Run(int resolution) => [.. probes.Chunk(Sheet.Lanes).SelectMany(chunk =>
            {
                token.ThrowIfCancellationRequested();
                batch.Run(gain, resolution, chunk);
                return chunk.Select((_, lane) => batch[lane]);
            })];
        });

    public static StiffnessException TooStiff(string what) => new(
        $"{what} is too stiff to simulate: {MostSteps} steps to the horizon do not resolve it, so no share is given. "
        + "Replace its fastest dynamics by their steady state, lower the gain, or shorten the horizon");

    /// <summary>Leaves out trials whose rates are undefined at once, since no step is short enough for those.</summary>
    private static Trial[] DefinedAtStart(Batch batch, double[] gain, Trial[] trials)
    {
        batch.Begin(gain, trials);
        batch.SetSignals(0);
        batch.SetStep(0);
        batch.Step();
        return [.. trials.Where((_, lane) => double.IsFinite(batch[lane].Peak) && !batch[lane].LeftEnvelope)];
    }

    private static double Disagreement(Outcome coarse, Outcome fine, (int Coarse, int Fine) steps)
    {
        // A true escape happens at the same time in both runs. An unstable method escapes within a few steps.
        var ratio = steps.Fine / steps.Coarse;
        if (coarse.Age < steps.Coarse && fine.Age < steps.Fine
            && Math.Abs(ratio * coarse.Age - fine.Age) <= 4 && (fine.Age >= 8 || ratio == 1))
        {
            return 0;
        }

        // A peak is seen only at the steps, so it converges slowly. Far outside the bound, its height decides nothing.
        static double Peak(Outcome outcome) => Math.Min(1.25, Math.Max(outcome.Initial, outcome.Peak));
        var change = Math.Max(
            Math.Abs(Peak(coarse) - Peak(fine)), Math.Abs(coarse.Final - fine.Final) / Math.Max(1, fine.Final));
        return change < Cap ? change : Cap;
    }
}
