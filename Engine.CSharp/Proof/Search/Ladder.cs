using Obsynth.Checking;
using Obsynth.Simulation;

namespace Obsynth.Proof.Search;

/// <summary>
/// Chooses the settings of a proof. It starts cheap, and then takes the move that promises most for its cost, for as long
/// as the work done is small beside what is left to gain.
/// </summary>
internal sealed class Ladder
{
    // However small the budget, this much work may go into finding any proof at all.
    private const double FirstBudget = 1e11;

    // A move that is expected to enlarge the set by less than this part of itself is not worth any work.
    private const double LeastGain = 0.002;

    private readonly ProofSettings settings;
    private readonly IProgress<double>? progress;
    private readonly Workshop workshop;
    private readonly Drafter drafter;
    private readonly List<Draft> drafts = [];

    // What each move is now expected to give, by the kind of guard that is most to blame.
    private readonly Dictionary<(Move, ExitKind?), double> promises = [];

    public Ladder(
        Simulator simulator, Evaluation evaluation, ProofSettings settings, IProgress<double>? progress, CancellationToken cancellation)
    {
        (this.settings, this.progress) = (settings, progress);
        workshop = new(settings.Solver, Math.Max(FirstBudget, settings.Budget), cancellation, settings.Log);
        drafter = new(simulator, evaluation, workshop);
    }

    /// <summary>The drafts so far, best first.</summary>
    public IEnumerable<Draft> Drafts => Enumerable.Reverse(drafts);

    /// <summary>Why there is no draft.</summary>
    public Obstacle Obstacle => workshop.HasRefused && drafter.Obstacle != Obstacle.Enclosure ? Obstacle.Size : drafter.Obstacle;

    /// <summary>Searches until no move pays, or it is cancelled.</summary>
    public void Climb()
    {
        try
        {
            drafts.AddRange(First() is { } first ? [first] : []);
            var moves = Move.All(drafter.Relevance);
            while (drafts.Count > 0 && Step(drafts[^1], moves))
            {
                progress?.Report(Math.Min(1, workshop.Spent / workshop.Budget));
            }
        }
        catch (OperationCanceledException)
        {
            workshop.Note("stopped");
        }
    }

    private static double Shortfall(Draft draft) => -Math.Log(Math.Clamp(draft.Score, 1e-30, 1));

    /// <summary>The first draft that can be had: with no tube for the plant if that will do, and with few pieces.</summary>
    private Draft? First()
    {
        if (drafter.Draw(new(Move.FirstPieces, 1, 3, HoldsPlant: false), null) is { } free)
        {
            return free;
        }

        var holds = drafter.Obstacle == Obstacle.Enclosure || drafter.Relevance.Count > 0;
        for (Layout layout = new(Move.FirstPieces, 1, holds ? 2 : 3, holds); workshop.Left > 0 && layout.Reach > 0.01;)
        {
            if (drafter.Draw(layout, null) is { } draft)
            {
                return draft;
            }

            // Shorter pieces help most things. A narrower tube helps to keep clear of a pole, or of strong nonlinearity.
            var narrow = drafter.Obstacle == Obstacle.Enclosure && drafter.HasPlantTube(layout);
            var split = !narrow && layout.Pieces < Move.MostPieces;
            if (!split && !narrow)
            {
                break;
            }

            var shrink = narrow || (holds && drafter.Obstacle == Obstacle.Funnel && layout.Pieces > Move.FirstPieces);
            layout = layout with { Pieces = (split ? 2 : 1) * layout.Pieces, Reach = (shrink ? 0.6 : 1) * layout.Reach };
        }

        return null;
    }

    /// <summary>Tries one move. False if none is worth its cost.</summary>
    private bool Step(Draft draft, IReadOnlyList<Move> moves)
    {
        workshop.Budget = settings.Budget * Math.Clamp(Math.Pow(2.5 * Math.Max(0, 1 - draft.Ratio), 1.5), 0.02, 1);
        var (blamed, shortfall) = (Move.Blamed(draft), Shortfall(draft));
        var kind = blamed.FirstOrDefault()?.Duty.Kind;
        var offers =
            from move in moves
            let promise = promises.GetValueOrDefault((move, kind), move.Promise)
            where promise * shortfall >= LeastGain
            let offer = move.Offer(drafter, draft, blamed)
            where offer?.Cost <= workshop.Left
            orderby promise / (offer.Value.Cost + workshop.Spent / 4) descending
            select (Move: move, offer.Value.Take);
        if (offers.FirstOrDefault() is not ({ } chosen, var take))
        {
            return false;
        }

        workshop.Note(chosen.Name);
        var next = take();
        var gain = next is null ? 0 : Math.Max(0, 1 - Shortfall(next) / shortfall);
        if (gain > 0)
        {
            drafts.Add(next!);

            // What held the draft back has changed, so moves that gave little may now give more.
            foreach (var (key, promise) in promises.Where(p => p.Key.Item1 != chosen).ToList())
            {
                promises[key] = Math.Max(promise, gain / 2 * key.Item1.Promise);
            }
        }

        promises[(chosen, kind)] = (chosen == Move.Reweigh ? 0.3 : 0.7) * gain;
        return true;
    }
}
