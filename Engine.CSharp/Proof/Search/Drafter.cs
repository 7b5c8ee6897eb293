using Obsynth.Checking;
using Obsynth.Model;
using Obsynth.Proof.Funnels;
using Obsynth.Proof.Tubes;
using Obsynth.Simulation;

namespace Obsynth.Proof.Search;

/// <summary>Makes and improves drafts for one gain, with settings that the caller chooses.</summary>
internal sealed class Drafter
{
    private const int MostProbes = 4096, MostCuts = 24;
    private const double Cut = 0.85;

    // The plant's tube is refined with the error's where that costs less than this, or than the draft did.
    private const double CheapPlantTube = 1.5e10;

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
        (probes, masses) =
            (Array.ConvertAll(good, i => sample.Points[i]), Array.ConvertAll(good, i => sample.Weights[i] / total));
    }

    public Relevance Relevance { get; }

    /// <summary>What stopped the latest draft that could not be made.</summary>
    public Obstacle Obstacle { get; private set; }

    /// <summary>A draft in a new tube; null if there is an obstacle.</summary>
    /// <param name="layout">The tube.</param>
    /// <param name="guide">An earlier draft. Its guards give the degrees, and its edge shows where to push.</param>
    public Draft? Draw(Layout layout, Draft? guide)
    {
        if (Build(layout, Math.Max(CheapPlantTube, guide?.Cost ?? 0)) is not { } stage)
        {
            workshop.Note($"{layout}: {Obstacle}");
            return null;
        }

        var guards = workshop.Map(stage.Duties, (duty, bench) =>
        {
            var known = guide?.Guards.FirstOrDefault(old => old.Duty.IsLike(duty))?.Degrees;
            Guard? Find(Degrees degrees) => Guard.Find(stage, duty, degrees, Weights(stage, duty, guide), bench);
            var (guard, following) = (Find(known ?? Degrees.Least), Move.Following(Relevance, layout));

            // Where constant bounds on the slopes leave next to nothing, no other move is worth a try before this one.
            return known is null && following.Order > 0 && Alone(guard) < 0.1
                ? new[] { guard, Find(following) }.MaxBy(Alone)
                : guard;

            double Alone(Guard? lone) => lone is null ? 0 : new Draft(stage, [lone], masses).Score;
        });
        var draft = guards.Contains(null) ? null : new Draft(stage, [.. guards.OfType<Guard>()], masses);
        Obstacle = Obstacle.Funnel;
        workshop.Note($"{layout}: {Describe(draft)}");
        return draft;
    }

    /// <summary>A draft with one guard found anew; null if none is found.</summary>
    public Draft? Redraw(Draft draft, Duty duty, Degrees degrees)
    {
        var guard = Guard.Find(draft.Stage, duty, degrees, Weights(draft.Stage, duty, draft), workshop);
        var next = guard is null ? null : draft.With(guard);
        workshop.Note($"{duty.Kind} {degrees}: {Describe(next)}");
        return next;
    }

    private static string Describe(Draft? draft) => draft is null
        ? "nothing"
        : $"{draft.Ratio:F3}; " + string.Join(", ", draft.Guards.Select(guard =>
            $"{guard.Duty.Kind} {guard.Degrees} blame {draft.Blame(guard):F2} cost {guard.Cost:G2}"));

    private Stage? Build(Layout layout, double allowance)
    {
        var plant = layout.HoldsPlant ? plantTube.With(layout.Pieces, allowance) : null;
        if (layout.HoldsPlant && plant is null)
        {
            Obstacle = plantTube.Obstacle;
            return null;
        }

        SearchFlow Flow(double[] cuts)
        {
            var frames = errorFrames.With(layout.Reach, layout.Growth, cuts);
            Piece[] pieces = [.. frames.Select((frame, k) => new Piece(new(k + 1, frames.Length), frame))];
            return new(Tube.OfError(design, pieces, gain.Exact, plant?.Pieces), order: 0);
        }

        // A frame that would take the estimate out of a term's domain is cut until it does not, and then once more.
        Obstacle = Obstacle.Enclosure;
        var (cuts, canCut) =
            (Enumerable.Repeat(1.0, layout.Pieces).ToArray(), plant is not null || design.Envelope is not null);
        var (flow, doubtful) = (Flow(cuts), Enumerable.Range(0, layout.Pieces).ToList());
        var errors = flow.Tube.Sections[0].ErrorCoordinates;
        for (var round = 0; doubtful.Count > 0; round++)
        {
            if (round > (canCut ? MostCuts : 0))
            {
                return null;
            }

            doubtful = flow.Undefined(doubtful, errors, workshop);
            doubtful.ForEach(k => cuts[k] *= Cut);
            flow = doubtful.Count > 0 ? Flow(cuts)
                : round > 0 ? Flow(Array.ConvertAll(cuts, cut => cut < 1 ? Cut * cut : 1))
                : flow;
        }

        return flow.IsDefined(errors, workshop) ? new(layout, flow, plant, Relevance.Count, probes, workshop) : null;
    }

    /// <summary>A cover is only held inside the first frame, so probes outside it have no weight.</summary>
    private double[] Weights(Stage stage, Duty duty, Draft? guide)
    {
        var reach = Math.Max(1, stage.Gate.Min());
        return [.. (guide?.Weights(duty) ?? masses).Select((weight, i) => stage.Gate[i] <= reach ? weight : 0)];
    }
}
