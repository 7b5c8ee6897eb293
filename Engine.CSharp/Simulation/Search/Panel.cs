using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>
/// A smooth stand-in for the share: some errors, each with the scenarios that have been the worst for it at the gains
/// that the panel has learnt from. It is exact at those gains, and may flatter others.
/// </summary>
/// <param name="simulator">Runs the trajectories.</param>
/// <param name="sample">The errors.</param>
/// <param name="common">Scenarios for an error that has none of its own yet.</param>
/// <param name="mostSteps">A gain that needs more steps to the horizon is passed over.</param>
internal sealed class Panel(Simulator simulator, ErrorSample sample, Scenario[] common, int mostSteps)
{
    /// <summary>The score of a gain that is passed over: below any other.</summary>
    public const double TooStiff = -1000;

    // A margin beyond this earns nothing more, so that an easy design does not get a needlessly high gain.
    private const double AmpleMargin = 1.0 / 3;
    private const int ScenariosKept = 10;

    private readonly Scenario[]?[] own = new Scenario[sample.Count][];
    private double enough = double.MaxValue;
    private int lessons;
    private long steps;

    public ErrorSample Sample => sample;

    /// <summary>The scenarios that decided most at the last gain learnt from.</summary>
    public Scenario[] Decisive { get; private set; } = [.. common];

    /// <summary>Whether the score follows the share closely, rather than leading from afar.</summary>
    public bool IsSharp { get; init; }

    /// <summary>Whether an error must also stay in the target after the horizon.</summary>
    public bool Onward { get; init; }

    /// <summary>The integration steps spent so far.</summary>
    public long Steps => Interlocked.Read(ref steps);

    /// <summary>The logarithm of the smoothed share of each gain.</summary>
    public double[] Scores(IReadOnlyList<double[]> gains) =>
        InParallel.Map(gains, simulator.Parallel, gain => Score(Try(gain, alone: true, Onward)?.Verdicts));

    /// <summary>Searches for the worst cases at a gain, and keeps them. Null where the gain is too stiff.</summary>
    public Verdict[]? Learn(double[] gain)
    {
        if (Try(gain, alone: false, onward: false) is not { } search)
        {
            return null;
        }

        var (verdicts, before) = (search.Verdicts, search.Verdicts.ToArray());
        var strains = verdicts.Select(verdict => verdict.Strain).Order().ToArray();
        var reach = Math.Min(double.MaxValue, (IsSharp ? 1.6 : 3) * Math.Max(1, strains[strains.Length / 16]));
        enough = lessons == 0 ? reach : Math.Min(enough, reach);
        if (simulator.HasScenarios)
        {
            var (varied, spent, first) = (simulator.Varied, search.Steps, 16 * lessons);
            search.Sweep(
                [.. Decisive.Take(12), .. Enumerable.Range(first, 16).Select(k => varied[k % varied.Count])], enough);
            foreach (var goal in Enum.GetValues<Goal>())
            {
                search.Climb(simulator.Space, goal, [.. Enumerable.Range(0, sample.Count).Where(i =>
                    verdicts[i].Strain <= enough && verdicts[i][goal].Miss > (goal == Goal.Target ? 0.1 : 0.7))]);
            }

            // The climbs cost about twice the sweep.
            Interlocked.Add(ref steps, 3 * (search.Steps - spent));
            Decisive = search.Decisive();
            for (var i = 0; i < own.Length; i++)
            {
                if (own[i] is null || verdicts[i].Strain > 1.002 * before[i].Strain)
                {
                    own[i] = [.. Worst(verdicts[i]).Union(own[i] ?? Worst(before[i])).Take(ScenariosKept)];
                }
            }
        }

        lessons++;
        return verdicts;
    }

    private static Scenario[] Worst(Verdict verdict) =>
        verdict.Peak.Miss > Math.Max(0.7, verdict.Initial)
            ? [verdict.Final.Scenario!, verdict.Peak.Scenario!]
            : [verdict.Final.Scenario!];

    private WorstCase? Try(double[] gain, bool alone, bool onward)
    {
        if (simulator.RoughResolution(gain, mostSteps) is not { } resolution)
        {
            Interlocked.Add(ref steps, 4L * Sheet.Lanes * mostSteps);
            return null;
        }

        var search = simulator.Begin(gain, resolution, sample.Points, alone, onward);
        search.Sweep(i => own[i] ?? common, enough);
        Interlocked.Add(ref steps, search.Steps + 4L * Sheet.Lanes * resolution);
        return search;
    }

    /// <summary>
    /// Each error counts 1/(1 + strainᵖ). Where strain grows in proportion to the error, and p is above the count of
    /// states, the sum is proportional to a small share. A sharp score keeps a little of it, to reward margin.
    /// </summary>
    private double Score(Verdict[]? verdicts)
    {
        var (sum, power) = (1e-300, simulator.Errors.Dimension + 2);
        for (var i = 0; i < verdicts?.Length; i++)
        {
            var strain = Math.Max(AmpleMargin, verdicts[i].Strain);
            var soft = 1 / (1 + Math.Pow(strain, power));
            var sharp = IsSharp && strain < 2 ? 1 / (1 + Math.Pow(strain, 48)) : 0;
            sum += sample.Weights[i] * (IsSharp ? 0.95 * sharp + 0.05 * soft : soft);
        }

        return verdicts is null ? TooStiff : Math.Log(sum);
    }
}
