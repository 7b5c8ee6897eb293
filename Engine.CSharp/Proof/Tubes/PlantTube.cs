using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Model;
using Obsynth.Proof.Funnels;
using Obsynth.Proof.Witnesses;
using Obsynth.Simulation;

namespace Obsynth.Proof.Tubes;

/// <summary>
/// Finds chains of frames that the plant does not leave before the horizon, from any start in X and under any signals.
/// </summary>
internal sealed class PlantTube
{
    private const double LeastLevel = 1e-3;
    private static readonly double[] Rooms = [0.12, 0.3, 0.7, 1.5, 3];

    private readonly Design design;
    private readonly Workshop workshop;
    private readonly Relevance relevance;
    private readonly Degrees[] degrees;
    private readonly Lazy<Cloud> cloud;
    private readonly SortedDictionary<int, Evidence?> found = [];

    // The place in Rooms that the ellipsoids have come to, and each limit.
    private Dictionary<int, int> limits = [];
    private int rung;
    private double costOfPiece;

    /// <param name="simulator">Suggests the frames.</param>
    /// <param name="scenarios">More scenarios to follow than its varied ones.</param>
    /// <param name="workshop">Solves the programmes.</param>
    public PlantTube(Simulator simulator, IEnumerable<Scenario> scenarios, Workshop workshop)
    {
        (design, this.workshop) = (simulator.Design, workshop);
        relevance = Relevance.Of(design.Plant);
        var (n, gain) = (design.Plant.States.Count, new Gain(design.Plant, new double[design.Plant.GainEntries.Count]));
        var order = Math.Min(relevance.SlopeDegree, n <= 3 || relevance.SlopeDegree == 1 ? 2 : 0);

        // Under rates of even degree, a funnel of odd degree costs no more than the even one below it.
        int[] tried = n > 3 || order == 0 ? [2] : order % 2 == 1 ? [3, 4] : [2, 4];
        degrees = Array.ConvertAll(tried, degree => new Degrees(order, 2, degree, 0, degree));
        var trials = simulator.Varied.Concat(scenarios).Select(scenario => new Trial(new double[n], scenario));
        cloud = new(() => new(simulator.Trace(gain, trials, Cloud.Times(design)), trajectory => trajectory.States));
    }

    /// <summary>Why the latest tube was not found.</summary>
    public Obstacle Obstacle { get; private set; }

    /// <summary>The pieces of a tube that the exact checker accepts; null if none is found.</summary>
    public static IReadOnlyList<Piece>? Prove(Simulator simulator, Workshop workshop)
    {
        var search = new PlantTube(simulator, [], workshop);
        if ((search.With(8, 0) ?? search.With(32, 0)) is not { } evidence)
        {
            return null;
        }

        try
        {
            var tube = Tube.OfPlant(simulator.Design, evidence.Pieces);
            TubeCheck.Run(tube, [], evidence, workshop.Threads, workshop.Cancellation);
            return evidence.Pieces;
        }
        catch (Exception failure) when (failure is RejectedException or UndefinedException)
        {
            return null;
        }
    }

    /// <summary>
    /// The finest tube that is found with at most so many pieces, not yet checked exactly; null if none is.
    /// </summary>
    /// <param name="pieces">A power of two.</param>
    /// <param name="allowance">The work that it is worth to refine a tube that is known.</param>
    public Evidence? With(int pieces, double allowance)
    {
        var coarser = found.LastOrDefault(tube => tube.Key <= pieces && tube.Value is not null);
        if (!found.ContainsKey(pieces)
            && (coarser.Value is null || (found.Values.Last() is not null && costOfPiece * pieces <= allowance)))
        {
            // Shorter pieces fit closer, which may leave too little room. The coarser tube then stays.
            var shapes = new PlantFrames(design, cloud.Value, pieces, relevance.Order);
            found[pieces] = coarser.Value is null ? Widen(shapes) : Try(Frames(shapes)).Evidence;
        }

        return found.GetValueOrDefault(pieces) ?? coarser.Value;
    }

    private Frame[] Frames(PlantFrames shapes) =>
        shapes.With(Rooms[rung], limits.ToDictionary(limit => limit.Key, limit => Rooms[limit.Value] / 2));

    /// <summary>
    /// Gives more room to each face that fails, until none does. A limit that runs out of room is dropped.
    /// </summary>
    private Evidence? Widen(PlantFrames shapes)
    {
        for ((rung, limits) = (0, relevance.Direct.ToDictionary(state => state, _ => 0)); rung < Rooms.Length;)
        {
            var (evidence, failed) = Try(Frames(shapes));
            if (evidence is not null || Obstacle == Obstacle.Enclosure || workshop.Left <= 0)
            {
                return evidence;
            }

            var narrow = failed.FindAll(duty => duty.Kind == ExitKind.Limit);
            rung += failed.Count == 0 || narrow.Count < failed.Count ? 1 : 0;
            foreach (var limit in narrow.Where(limit => ++limits[limit.Face] == Rooms.Length))
            {
                limits.Remove(limit.Face);
            }
        }

        // An ellipsoid around the whole envelope has no wall that the plant can reach.
        rung = Rooms.Length - 1;
        return shapes.AroundEnvelope(design) is { } frames ? Try(frames).Evidence : null;
    }

    private (Evidence? Evidence, List<Duty> Failed) Try(Frame[] frames)
    {
        var tube = Tube.OfPlant(design, [.. frames.Select((frame, k) => new Piece(new(k + 1, frames.Length), frame))]);
        var (flow, duties) = (new SearchFlow(tube, degrees[0].Order), Duty.Among(tube.Exits));
        var defined = flow.IsDefined(tube.Sections[0].StateCoordinates, workshop);
        Obstacle = defined ? Obstacle.PlantTube : Obstacle.Enclosure;
        if (Obstacle == Obstacle.Enclosure)
        {
            return (null, []);
        }

        // The ellipsoid comes last among the duties. Where it fails, the limits are not worth a try.
        Funnel? Settle(Duty duty, Workshop bench) =>
            degrees.Select(each => Hold(flow, duty, each, bench)).FirstOrDefault(funnel => funnel is not null);
        var before = workshop.Spent;
        var ellipsoid = Settle(duties[^1], workshop);
        Funnel?[] funnels = [.. ellipsoid is null ? [] : workshop.Map(duties[..^1], Settle), ellipsoid];
        costOfPiece = (workshop.Spent - before) / frames.Length;
        var failed = duties[^funnels.Length..].Where((_, i) => funnels[i] is null).ToList();
        workshop.Note(
            $"plant tube: {frames.Length} pieces, room {Rooms[rung]}, {failed.Count} of {duties.Length} fail");
        var entries = failed.Count > 0
            ? null
            : new Entry(tube, []).Inside()
                .ToDictionary(e => e.Name, e => WitnessProgram.Positive(e.Margin, e.Domain, workshop)!);
        return (entries?.Values.All(witness => witness is not null) == true
            ? new(tube.Pieces, entries, [.. funnels!])
            : null, failed);
    }

    /// <summary>A funnel that is at least 1 at a duty's exits, and lower all over X.</summary>
    private static Funnel? Hold(SearchFlow flow, Duty duty, Degrees degrees, Workshop bench)
    {
        var (states, depth) = (flow.Tube.Sections[0].StateCoordinates, new Entry(flow.Tube, []).Depth());
        var symmetry = new Symmetry(flow, states, duty.Exits, depth);
        var funnel = new FunnelProgram(
            flow, duty.Exits, [.. degrees.Monomials(states, []).Where(symmetry.Keeps)], false);
        var program = funnel.Witnesses.Program;
        var top = program.NewScalar();
        var start = funnel.Witnesses.Require(top + funnel.Apply(depth), depth.Domain);
        funnel.Witnesses.Require(top, new([]));
        program.Minimize(top);
        return bench.Solve(program, gap: 0.05) is { } solution
            && funnel.Level(solution) - start.Remainder(solution) - solution.Scalar(top) > LeastLevel
                ? funnel.Read(solution).Entered(start.Witness(solution))
                : null;
    }
}
