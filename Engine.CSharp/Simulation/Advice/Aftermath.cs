using System.Numerics;
using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>What happens after the horizon, about which the share says nothing. All is in the user's units.</summary>
/// <param name="Poles">
/// The poles of the linearised error, the slowest first. Empty where there is no derivative.
/// </param>
/// <param name="Point">Where it was linearised: the middle of X, at t = 0 with each signal at its midpoint.</param>
/// <param name="StayingShare">The part of the good errors that stays in the target; 1 where there are none.</param>
/// <param name="Until">The time to which they were followed.</param>
internal sealed record Aftermath(
    IReadOnlyList<Complex> Poles, IReadOnlyList<double> Point, double StayingShare, double Until)
{
    // Errors that end on the target's very edge may brush it again under almost any gain.
    private const double MostStay = 0.9;

    public bool Stays => StayingShare >= MostStay && !IsUnstable;

    private bool IsUnstable => Poles.Any(pole => pole.Real * Until > 1e-6);

    public static Aftermath Of(Simulator simulator, Evaluation evaluation)
    {
        var (sample, nominal) = (evaluation.Sample, simulator.Space.Nominal);
        var good = Points.Spread([.. Enumerable.Range(0, sample.Count).Where(i => evaluation.Verdicts[i].IsGood)], 512);
        var search = simulator.Begin(
            [.. evaluation.Gain.Entries],
            evaluation.Resolution,
            [.. good.Select(i => sample.Points[i])],
            alone: false,
            onward: true);
        Scenario[] common = [.. evaluation.WorstScenarios.Take(8), .. simulator.Varied.Take(8)];
        search.Sweep(k => [evaluation.Verdicts[good[k]].Final.Scenario!, .. common], enough: 1);
        var staying = good.Where((_, k) => search.Verdicts[k].IsGood).Sum(i => sample.Weights[i]);
        return new(
            simulator.Linearisation.At(nominal)?.Poles(evaluation.Gain.Entries) ?? [],
            nominal.Start,
            good.Length == 0 ? 1 : staying / good.Sum(i => sample.Weights[i]),
            Batch.Horizons * simulator.Linearisation.Horizon);
    }

    public IEnumerable<Warning> Warnings(Plant plant)
    {
        if (IsUnstable)
        {
            yield return new(
                "unstable-error",
                $"linearised at {Wording.Point(plant.States, Point)}, the error has a pole with real part "
                + $"{Wording.Number(Poles[0].Real)}, so it may grow after the horizon. Lengthen the horizon, put every "
                + "state in the target, or narrow the gain set to stable gains");
        }

        if (StayingShare < MostStay)
        {
            yield return new(
                "error-does-not-stay",
                $"{Wording.Percent(1 - StayingShare)} of the good errors are outside the target again at some time "
                + $"before t = {Wording.Number(Until)}: the share speaks only of the horizon. Lengthen the horizon, or "
                + "design for a smaller target on every state");
        }
    }
}
