using Obsynth.Proof.Funnels;
using Obsynth.Simulation;

namespace Obsynth.Proof.Search;

/// <summary>Chooses the settings of a proof: it starts cheap, and raises them while that pays.</summary>
internal sealed class Ladder
{
    private readonly Workshop workshop;
    private readonly Drafter drafter;
    private readonly List<Draft> drafts = [];
    private readonly IProgress<double>? progress;

    public Ladder(
        Simulator simulator, Evaluation evaluation, ProofSettings settings, IProgress<double>? progress, CancellationToken cancellation)
    {
        this.progress = progress;
        workshop = new(settings.Solver, settings.Budget, cancellation, settings.Log);
        drafter = new(simulator, evaluation, workshop);
    }

    /// <summary>The drafts so far, best first.</summary>
    public IEnumerable<Draft> Drafts => drafts.OrderByDescending(draft => draft.Score);

    public Obstacle Obstacle => drafter.Obstacle;

    public void Climb()
    {
        var linear = drafter.Relevance.Count == 0;
        var layout = new Layout(8, 1, linear ? 3 : 1.25, !linear);
        if (drafter.Build(layout) is { } stage && drafter.Draw(stage, _ => new Degrees(0, 2, 0, 2), null) is { } draft)
        {
            drafts.Add(draft);
        }

        progress?.Report(1);
    }
}
