using Obsynth.Checking;
using Obsynth.Proof.Funnels;
using Obsynth.Simulation;

namespace Obsynth.Proof.Search;

/// <summary>
/// Chooses the settings of a proof. It starts cheap, and then takes the move that promises most for its cost, for as
/// long as the work done is small beside what is left to gain.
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

    // What each move is now expected to give, for each face.
    private readonly Dictionary<(Move Move, ExitKind? Kind, int? Face), double> promises = [];

    public Ladder(
        Simulator simulator, Evaluation evaluation, ProofSettings settings, IProgress<double>? progress,
        CancellationToken cancellation)
    {
        (this.settings, this.progress) = (settings, progress);
        workshop = new(settings.Solver, Math.Max(FirstBudget, settings.Budget), cancellation, settings.Log);
        drafter = new(simulator, evaluation, workshop);
    }

    /// <summary>The drafts so far, best first.</summary>
    public IEnumerable<Draft> Drafts => Enumerable.Reverse(drafts).OrderByDescending(draft => draft.Score);

    /// <summary>Why there is no draft.</summary>
    public Obstacle Obstacle =>
        workshop.HasRefused && drafter.Obstacle != Obstacle.Enclosure ? Obstacle.Size : drafter.Obstacle;

    /// <summary>Searches until no move pays, or it is cancelled.</summary>
    public void Climb()
    {
        try
        {
            if (First() is not { } draft)
            {
                return;
            }

            drafts.Add(draft);
            var moves = Move.All(drafter.Relevance, drafter.Relevance.Count == 0 && draft.Stage.Vanishes);
            while (Step(ref draft, moves))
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

    /// <summary>
    /// How much better the next draft is, in logarithms. A guard's gain counts even while others hide it.
    /// </summary>
    private static double Gain(Draft draft, Draft next, Duty? duty)
    {
        var gain = Math.Log(next.Score / draft.Score);
        var hidden = duty is null || gain < -LeastGain / 2 ? 0 : Math.Log(next.Outlook(duty) / draft.Outlook(duty));
        return Math.Max(0, Math.Max(gain, hidden));
    }

    /// <summary>
    /// The first draft that can be had: with no tube for the plant if that will do, and with few pieces.
    /// </summary>
    private Draft? First()
    {
        if (drafter.Draw(new(Move.FirstPieces, 1, 3, HoldsPlant: false), null) is { } free)
        {
            return free;
        }

        var holds = drafter.Obstacle == Obstacle.Enclosure || drafter.Relevance.Count > 0;
        for (Layout layout = new(Move.FirstPieces, 1, holds ? 2 : 3, holds);
            layout.Pieces <= Move.MostPieces && workshop.Left > 0;)
        {
            if (drafter.Draw(layout, null) is { } draft)
            {
                return draft;
            }

            // Shorter pieces help most things. Where they do not, a narrower tube keeps clear of strong nonlinearity.
            var narrow = holds && drafter.Obstacle == Obstacle.Funnel && layout.Pieces > Move.FirstPieces;
            layout = layout with { Pieces = 2 * layout.Pieces, Reach = (narrow ? 0.4 : 1) * layout.Reach };
        }

        return null;
    }

    /// <summary>Tries one move. False if none is worth its cost.</summary>
    private bool Step(ref Draft current, IReadOnlyList<Move> moves)
    {
        var draft = current;

        // A move that is cheap beside the work so far is always allowed, up to a point: it may release a costly gain.
        var earned = settings.Budget * Math.Clamp(Math.Pow((1 - draft.Ratio) / 0.3, 3), 0.015, 1);
        workshop.Budget = Math.Max(earned, Math.Min(1.1 * workshop.Spent, 1.3 * earned));

        var blames = draft.Guards.Select(guard => (Guard: guard, Blame: draft.Blame(guard))).ToList();
        var worst = blames.Select(guard => guard.Blame).Append(1e-9).Max();
        blames = blames.ConvertAll(guard => guard with { Blame = guard.Blame / worst });
        var shortfall = Shortfall(draft);
        static (Move, ExitKind?, int?) Key(Offer offer) => (offer.Move, offer.Duty?.Kind, offer.Duty?.Face);
        double Promise(Offer offer) => offer.Blame * promises.GetValueOrDefault(Key(offer), offer.Move.Promise);
        var chosen = moves.SelectMany(move => move.Offers(drafter, draft, blames))
            .Where(offer => Promise(offer) * shortfall >= LeastGain && offer.Cost <= workshop.Left)
            .MaxBy(offer => Math.Pow(Promise(offer), 2) / (offer.Cost + workshop.Spent / 8));
        if (chosen is null)
        {
            return false;
        }

        workshop.Note(chosen.Move.Name);
        double Cost(Draft of) =>
            draft.Cost / 4 + (of.Guards.FirstOrDefault(guard => guard.Duty == chosen.Duty)?.Cost ?? of.Cost);
        var next = chosen.Take();
        var gain = next is null ? 0 : Gain(draft, next, chosen.Duty) / shortfall;
        if (gain > 0)
        {
            // A draft that is dearer but hardly better is kept, and not built on: each later move would cost more.
            drafts.Add(next!);
            (current, gain) = gain > 0.05 * Math.Log2(Cost(next!) / Cost(draft) / 1.2) ? (next!, gain) : (draft, 0);
        }

        // What holds the draft back has changed, so moves that gave little may now give more.
        foreach (var (key, promise) in promises.ToList())
        {
            promises[key] = Math.Max(promise, Math.Min(1, gain) / 2 * key.Move.Promise);
        }

        promises[Key(chosen)] = (chosen.Move == Move.Reweigh ? 0.3 : 0.7) * Math.Min(0.5, gain);
        return true;
    }
}
