using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Model;
using Obsynth.Proof.Funnels;
using Obsynth.Proof.Witnesses;
using Obsynth.Simulation;

namespace Obsynth.Proof.Tubes;

/// <summary>
/// A chain of frames that the plant does not leave before the horizon, from any start in X and under any signals. Its
/// evidence holds as it is in any tube that adds frames for the error to the same pieces.
/// </summary>
internal sealed record PlantTube(Evidence Evidence)
{
    private const double LeastLevel = 1e-3;
    private static readonly double[] Rooms = [0.12, 0.3, 0.7, 1.5, 3];

    /// <summary>Where the plant goes in simulation, in the varied scenarios and some more.</summary>
    public static Cloud Survey(Simulator simulator, IEnumerable<Scenario> more)
    {
        var plant = simulator.Design.Plant;
        var trials = simulator.Varied.Concat(more).Select(scenario => new Trial(new double[plant.States.Count], scenario));
        var gain = new Gain(plant, new double[plant.GainEntries.Count]);
        return new(simulator.Trace(gain, trials, Cloud.Times(simulator.Design)), trajectory => trajectory.States);
    }

    /// <summary>The narrowest tube that is found, not yet checked exactly; null if none is.</summary>
    /// <param name="design">The design.</param>
    /// <param name="cloud">The plant's states in simulation.</param>
    /// <param name="pieces">How many pieces; a divisor of <see cref="Cloud.Steps"/>.</param>
    /// <param name="workshop">Solves the programmes.</param>
    public static PlantTube? Find(Design design, Cloud cloud, int pieces, Workshop workshop)
    {
        var relevance = Relevance.Of(design.Plant);
        var shapes = new PlantFrames(design, cloud, pieces, relevance.Order);
        var n = design.Plant.States.Count;
        var order = Math.Min(relevance.SlopeDegree, n <= 3 || relevance.SlopeDegree == 1 ? 2 : 0);
        var degrees = new Degrees(2, n <= 3 && order > 0 ? 4 : 2, 0);

        // Each duty that fails gets more room: the ellipsoid's, and each limit's. A limit that runs out of room is dropped.
        var (rung, limits) = (0, relevance.Curved.ToDictionary(state => state, _ => 0));
        while (rung < Rooms.Length)
        {
            var frames = shapes.With(Rooms[rung], limits.ToDictionary(limit => limit.Key, limit => Rooms[limit.Value] / 2));
            var tube = new Tube(design, [.. frames.Select((frame, k) => new Piece(new(k + 1, pieces), frame, null))], []);
            var duties = Duty.Among(tube.Exits);
            var flow = new SearchFlow(tube, order);
            if (!flow.IsDefined(tube.Sections[0].StateCoordinates))
            {
                return null;
            }

            var funnels = workshop.Map(duties, (duty, bench) => Hold(flow, duty, degrees, bench));
            var failed = duties.Where((_, i) => funnels[i] is null).ToList();
            workshop.Note($"plant tube: {pieces} pieces, room {Rooms[rung]}, {failed.Count} of {duties.Length} fail");
            if (failed.Count == 0 && Entries(tube, workshop) is { } entries)
            {
                return new(new Evidence(tube.Pieces, entries, [.. funnels.OfType<Funnel>()]));
            }

            var narrow = failed.FindAll(duty => duty.Kind == ExitKind.Limit);
            rung += failed.Count == 0 || narrow.Count < failed.Count ? 1 : 0;
            foreach (var limit in narrow.Where(limit => ++limits[limit.Face] == Rooms.Length))
            {
                limits.Remove(limit.Face);
            }
        }

        return null;
    }

    /// <summary>Whether the exact checker accepts the tube on its own.</summary>
    public bool Holds(Design design, Workshop workshop)
    {
        try
        {
            var tube = new Tube(design, Evidence.Pieces, []);
            TubeCheck.Run(tube, new(tube, []), Evidence, workshop.Threads, workshop.Cancellation);
            return true;
        }
        catch (Exception failure) when (failure is RejectedException or UndefinedException)
        {
            return false;
        }
    }

    private static Dictionary<string, Witness>? Entries(Tube tube, Workshop workshop)
    {
        var entries = new Dictionary<string, Witness>();
        foreach (var (name, margin, domain) in new Entry(tube, []).Inside())
        {
            if (WitnessProgram.Positive(margin, domain, workshop) is not { } witness)
            {
                return null;
            }

            entries[name] = witness;
        }

        return entries;
    }

    /// <summary>A funnel that is at least 1 at a duty's exits, and lower all over X.</summary>
    private static Funnel? Hold(SearchFlow flow, Duty duty, Degrees degrees, Workshop workshop)
    {
        var (states, depth) = (flow.Tube.Sections[0].StateCoordinates, new Entry(flow.Tube, []).Depth());
        var symmetry = new Symmetry(flow, states, duty.Exits, depth);
        var funnel = new FunnelProgram(flow, duty.Exits, [.. degrees.Monomials(states, []).Where(symmetry.Keeps)], false);
        var program = funnel.Witnesses.Program;
        var top = program.NewScalar();
        var start = funnel.Witnesses.Require(top + funnel.Apply(depth), depth.Domain);
        funnel.Witnesses.Require(top, new([]));
        program.Minimize(top);
        return workshop.Solve(program, gap: 0.05) is { } solution
            && funnel.Level(solution) - start.Remainder(solution) - solution.Scalar(top) > LeastLevel
                ? funnel.Read(solution).Entered(start.Witness(solution))
                : null;
    }
}
