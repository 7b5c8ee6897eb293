using Obsynth.Checking;
using Obsynth.Proof.Funnels;
using Obsynth.Proof.Tubes;

namespace Obsynth.Proof.Search;

/// <summary>A way to improve a draft: new degrees for one guard, or a new tube for all of them.</summary>
/// <param name="Name">Its name in the log.</param>
/// <param name="Promise">
/// The part of the shortfall, in logarithms, that it is expected to remove at its first try.
/// </param>
/// <param name="Costliness">About how many times the work of what it replaces it takes.</param>
internal abstract record Move(string Name, double Promise, double Costliness)
{
    public const int FirstPieces = 8, MostPieces = 64;

    public static Move Reweigh { get; } = new GuardMove("reweigh", 0.05, 1, (_, d) => d);

    public static IReadOnlyList<Move> All(Relevance plant, bool isLinear) =>
    [
        Reweigh,
        new GuardMove("follow the slopes", 0.5, 5, (layout, d) =>
            d.Order == 0 && Following(plant, layout) is { Order: > 0 } following ? following : null),
        new GuardMove("degree in the state", 0.5, 5, (layout, d) =>
            layout.HoldsPlant && (d.Order > 0 ? d : Following(plant, layout)) is { Order: > 0, State: < 3 } low
                ? low with { State = low.State + 2, Joint = Math.Max(low.Joint, low.State + 4) }
                : null),

        // Where the error is linear and has no noise, a quadratic funnel is exact but for its degree in time.
        new GuardMove("degree in the error", 0.25, 4, (layout, d) =>
            d.Error < 5 && !isLinear && (d.Order > 0 || !layout.HoldsPlant || plant.Order.Length > 3)
                ? d with { Error = d.Error + 2, Joint = Math.Max(d.Joint, d.Error + 2) }
                : null),
        new GuardMove("joint degree", 0.25, 3.5, (_, d) =>
            d.Joint + 2 <= d.State + d.Error ? d with { Joint = d.Joint + 2 } : null),
        new GuardMove("degree in time", 0.12, 3, (_, d) => d.Time < 4 ? d with { Time = d.Time + 2 } : null),
        new GuardMove("order", 0.15, 6, (_, d) =>
            d.Order is > 0 and < 4 && d.Order < plant.SlopeDegree
                ? d with { Order = Math.Min(d.Order + 2, plant.SlopeDegree) }
                : null),
        new TubeMove("pieces", 0.3, 2.4, (layout, _) =>
            layout.Pieces < MostPieces ? layout with { Pieces = 2 * layout.Pieces } : null),
        new TubeMove("hold the plant", 0.3, 5, (layout, _) =>
            !layout.HoldsPlant && plant.Count > 0 ? layout with { HoldsPlant = true } : null),
        new TubeMove("widen", plant.Count == 0 ? 0.4 : 0.08, 1, (layout, walls) =>
            walls && layout.Growth < 12 ? layout with { Growth = 1.6 * layout.Growth } : null),
        new TubeMove("narrow", 0.08, 1, (layout, walls) =>
            !walls && layout is { HoldsPlant: true, Reach: > 0.01 }
                ? layout with { Reach = 0.6 * layout.Reach }
                : null),
    ];

    /// <summary>
    /// The least degrees at which a funnel sees how the slopes vary. Under rates of even degree, a funnel of odd degree
    /// costs no more than the even one below it.
    /// </summary>
    public static Degrees Following(Relevance plant, Layout layout) =>
        (layout.HoldsPlant || plant.Count == 0 ? Math.Min(plant.SlopeDegree, 2) : 0) switch
        {
            1 when layout.HoldsPlant => new(1, 2, 1, 3, 3),
            var order => Degrees.Least with { Order = order },
        };

    /// <summary>The ways to take it from a draft.</summary>
    /// <param name="drafter">Makes the new draft.</param>
    /// <param name="draft">The draft.</param>
    /// <param name="blames">Each guard's blame, against that of the worst.</param>
    public abstract IEnumerable<Offer> Offers(
        Drafter drafter, Draft draft, IReadOnlyList<(Guard Guard, double Blame)> blames);

    private sealed record GuardMove(
        string Name, double Promise, double Costliness, Func<Layout, Degrees, Degrees?> Next)
        : Move(Name, Promise, Costliness)
    {
        public override IEnumerable<Offer> Offers(
            Drafter drafter, Draft draft, IReadOnlyList<(Guard Guard, double Blame)> blames) =>
            from blamed in blames
            let guard = blamed.Guard
            let degrees = Next(draft.Stage.Layout, guard.Degrees)
            where degrees is not null
            let growth = Size(draft.Stage, degrees.Value) / Size(draft.Stage, guard.Degrees)
            let cost = guard.Cost * Math.Max(Costliness, Math.Pow(growth, 1.5))
                * (guard.Degrees.Order < degrees.Value.Order && growth > 1 ? 3 : 1)
            select new Offer(
                this, guard.Duty, blamed.Blame, cost, () => drafter.Redraw(draft, guard.Duty, degrees.Value));

        private static double Size(Stage stage, Degrees degrees) =>
            degrees.Monomials(stage.States, stage.Errors).Count(m => m.DegreeIn(stage.Errors) >= 2);
    }

    /// <summary>
    /// <paramref name="Next"/> is told whether the tube's own walls are among what holds the draft back.
    /// </summary>
    private sealed record TubeMove(string Name, double Promise, double Costliness, Func<Layout, bool, Layout?> Next)
        : Move(Name, Promise, Costliness)
    {
        public override IEnumerable<Offer> Offers(
            Drafter drafter, Draft draft, IReadOnlyList<(Guard Guard, double Blame)> blames)
        {
            var walls = blames.All(b => b.Blame == 0)
                || blames.Any(b => b is { Guard.Duty.Kind: ExitKind.ErrorTube, Blame: > 0.4 });
            return Next(draft.Stage.Layout, walls) is { } layout
                ? [new(this, null, 1, Costliness * draft.Cost, () => drafter.Draw(layout, draft))]
                : [];
        }
    }
}

/// <summary>A move, ready to be taken.</summary>
/// <param name="Move">The move.</param>
/// <param name="Duty">The duty whose guard it replaces; null where it replaces the tube.</param>
/// <param name="Blame">How much that is to blame, from 0 to 1.</param>
/// <param name="Cost">About the work that it takes.</param>
/// <param name="Take">Gives the new draft, or null.</param>
internal sealed record Offer(Move Move, Duty? Duty, double Blame, double Cost, Func<Draft?> Take);
