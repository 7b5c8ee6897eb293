using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Model;
using Obsynth.Proof.Funnels;
using Obsynth.Proof.Tubes;
using Obsynth.Simulation;

namespace Obsynth.Proof.Search;

/// <summary>Makes and improves drafts for one gain, with settings that the caller chooses.</summary>
internal sealed class Drafter
{
    private const int MostProbes = 4096;

    private readonly Design design;
    private readonly Gain gain;
    private readonly Workshop workshop;
    private readonly ErrorFrames errorFrames;
    private readonly PlantTube plantTube;
    private readonly double[][] probes;
    private readonly double[] masses;

    /// <param name="simulator">The design's simulator.</param>
    /// <param name="evaluation">The gain's evaluation, with at least one good error.</param>
    /// <param name="workshop">Solves the programmes.</param>
    public Drafter(Simulator simulator, Evaluation evaluation, Workshop workshop)
    {
        (design, gain, this.workshop) = (simulator.Design, evaluation.Gain, workshop);
        Relevance = Relevance.Of(design.Plant);
        errorFrames = new(simulator, evaluation);
        plantTube = new(simulator, evaluation.WorstScenarios.Take(64), workshop);

        // A leading part of an even sample is even. A focused one has to be taken whole.
        var sample = evaluation.Sample;
        int[] good = [.. Enumerable.Range(0, sample.Count).Where(i => evaluation.Verdicts[i].IsGood)];
        good = good.All(i => sample.Weights[i] == sample.Weights[good[0]]) ? [.. good.Take(MostProbes)] : good;
        var total = good.Sum(i => sample.Weights[i]);
        (probes, masses) = (Array.ConvertAll(good, i => sample.Points[i]), Array.ConvertAll(good, i => sample.Weights[i] / total));
    }

    public Relevance Relevance { get; }

    /// <summary>What stopped the latest stage that could not be built.</summary>
    public Obstacle Obstacle { get; private set; }

    /// <summary>The stage for a layout; null where the plant gets no tube, or the dynamics no enclosure.</summary>
    public Stage? Build(Layout layout)
    {
        var plant = layout.HoldsPlant ? plantTube.With(layout.Pieces) : null;
        if (layout.HoldsPlant && plant is null)
        {
            Obstacle = Obstacle.PlantTube;
            return null;
        }

        Piece[] pieces = [.. errorFrames.With(layout.Pieces, layout.Reach, layout.Growth).Select((frame, k) =>
            new Piece(new(k + 1, layout.Pieces), plant?.Pieces[k].Plant, frame))];
        var flow = new SearchFlow(new(design, pieces, gain.Exact), order: 0);
        if (!flow.IsDefined(flow.Tube.Sections[0].ErrorCoordinates))
        {
            Obstacle = Obstacle.Enclosure;
            return null;
        }

        return new(layout, flow, plant, Relevance.Count, probes, workshop);
    }

    /// <summary>A draft on a stage; null if some duty gets no guard.</summary>
    /// <param name="stage">The stage.</param>
    /// <param name="degrees">The degrees for each duty.</param>
    /// <param name="guide">An earlier draft, whose edge shows where to push.</param>
    public Draft? Draw(Stage stage, Func<Duty, Degrees> degrees, Draft? guide)
    {
        var guards = workshop.Map(stage.Duties, (duty, bench) => Guard.Find(stage, duty, degrees(duty), Weights(stage, duty, guide), bench));
        var draft = guards.Contains(null) ? null : new Draft(stage, [.. guards.OfType<Guard>()], masses);
        workshop.Note($"{stage.Layout}: {Describe(draft)}");
        return draft;
    }

    /// <summary>Finds some guards anew, and keeps each that proves more.</summary>
    public Draft Redraw(Draft draft, IReadOnlyList<(Duty Duty, Degrees Degrees)> orders)
    {
        var guards = workshop.Map(orders, (order, bench) =>
            Guard.Find(draft.Stage, order.Duty, order.Degrees, Weights(draft.Stage, order.Duty, draft), bench)).OfType<Guard>().ToList();
        var together = guards.Aggregate(draft, (last, guard) => last.With(guard));
        var singly = guards.Aggregate(draft, (last, guard) => last.With(guard) is var next && next.Score > last.Score ? next : last);
        var best = together.Score > singly.Score ? together : singly;
        workshop.Note($"  {string.Join(", ", orders.Select(o => $"{o.Duty.Kind} {o.Degrees}"))}: {together.Ratio:F3}, {Describe(best)}");
        return best;
    }

    private static string Describe(Draft? draft) => draft is null
        ? "nothing"
        : $"{draft.Ratio:F3}; " + string.Join(", ", draft.Guards.Select(guard =>
            $"{guard.Duty.Kind} {guard.Degrees} alone {new Draft(draft.Stage, [guard], []).Gauges.Count(g => g < 1) * 1.0 / draft.Gauges.Length:F3} blame {draft.Blame(guard):F2} level {guard.Level:F4} cost {guard.Cost:G2}"));

    /// <summary>A cover is only held inside the first frame, so probes outside it have no weight.</summary>
    private double[] Weights(Stage stage, Duty duty, Draft? guide)
    {
        var reach = Math.Max(1, stage.Gate.Min());
        return [.. (guide?.Weights(duty) ?? masses).Select((weight, i) => stage.Gate[i] <= reach ? weight : 0)];
    }
}
