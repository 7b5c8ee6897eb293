using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Model;
using Obsynth.Proof;
using Obsynth.Proof.Tubes;
using Obsynth.Simulation;
using Obsynth.Solvers;
using Obsynth.Sos;

namespace Obsynth.Outer;

/// <summary>A set that holds the plant's motions from some of its starts, and the mean over those starts.</summary>
/// <param name="States">The set.</param>
/// <param name="Starts">The mean, in the coordinates of X.</param>
/// <param name="Caveat">Says so, where only simulation shows that the set holds them.</param>
internal sealed record PlantRange(Chart States, Mean Starts, Warning? Caveat = null)
{
    private const int Times = 64;
    private const double SimulatedRoom = 1.1, TubeBudget = 1e11;

    /// <summary>X itself, whether or not the plant stays in it.</summary>
    public static PlantRange Initial(Design design, int seed) =>
        new(Chart.Of(design.Initial), Mean.Over(design.Initial, seed));

    /// <summary>
    /// X where the plant cannot leave it; or else a box around its proved tube, or its simulated motions.
    /// </summary>
    /// <exception cref="DesignException">The plant blows up, or never stays in its envelope.</exception>
    public static PlantRange Find(Design design, OuterSettings settings, CancellationToken cancellation)
    {
        var initial = Initial(design, settings.Seed);
        if (design.Envelope is null && IsInvariant(design, initial.States, cancellation))
        {
            return initial;
        }

        var simulator = new Simulator(design, settings.Seed, settings.Solver.Threads, null, cancellation);
        return Proved(simulator, settings, cancellation) is { } box && IsInside(box, design.Envelope)
            ? initial with { States = new(design.Plant.States, box, []) }
            : Simulated(simulator, initial);
    }

    /// <summary>
    /// Whether the flow points strictly inward all over the boundary of X, in the states that matter.
    /// </summary>
    private static bool IsInvariant(Design design, Chart initial, CancellationToken cancellation)
    {
        if (initial.Free.Length < initial.Box.Count || Dynamics.Exact(design, initial) is not { } dynamics)
        {
            return false;
        }

        var all = dynamics.States.Set * Chart.Of(design.Bound).Set * SemialgebraicSet.Box([Plant.Time]);
        return dynamics.States.Set.Inequalities.All(wall =>
        {
            var (program, inflow) = (new SosProgram(), wall.LieDerivative(dynamics.Rates));
            var used = inflow.Variables.Union(dynamics.States.Free).ToList();
            var others = all.Inequalities.Where(margin => margin != wall && margin.Variables.Any(used.Contains));
            if (Monomial.Count(used.Count, inflow.Degree + 2) > 500)
            {
                return false;
            }

            var least = program.NewScalar();
            var constraint = program.RequireNonnegative(inflow - least, new(others, [wall]), inflow.Degree + 1);
            program.Maximize(least);
            var solution = program.Solve(new SolverSettings { Threads = 1, GapTolerance = 1e-4 }, null, cancellation);
            return solution.IsFeasible && solution.Objective - solution.Remainder(constraint) > 1e-9;
        });
    }

    /// <summary>A box around a tube that the exact checker accepts; null if none is found.</summary>
    private static Dictionary<Variable, Interval>? Proved(
        Simulator simulator, OuterSettings settings, CancellationToken token)
    {
        var (design, solver) = (simulator.Design, new SolverSettings { Threads = settings.Solver.Threads });
        var workshop = new Workshop(solver, TubeBudget + settings.Budget / 4, token);
        if (PlantTube.Prove(simulator, workshop) is not { } pieces)
        {
            return null;
        }

        return design.Plant.States.Index().ToDictionary(x => x.Item, x => Tidy(pieces
            .Select(piece => Extent(piece.Frame, x.Index))
            .Aggregate((a, b) => a.Hull(b))));
    }

    private static Interval Extent(Frame frame, int state)
    {
        var reach = Elementary.Sqrt((Interval)frame.Shape[state].Aggregate(Rational.Zero, (sum, a) => sum + a * a)).Hi;
        var extent = frame.Centre[state].RangeOnUnitBox() + Interval.Around(0, reach);
        return frame.Limits[state]?.Intersect(extent) ?? extent;
    }

    // A tube holds a motion only until it leaves the envelope, which none can if the tube lies inside that.
    private static bool IsInside(Dictionary<Variable, Interval> box, Region? envelope) => envelope is null
        || (envelope.Fixed.Count == 0
            && RationalRegion.Inner(envelope, box).All(margin => margin.Range(x => box[x]).Lo.Sign > 0));

    private static PlantRange Simulated(Simulator simulator, PlantRange initial)
    {
        var (design, plant) = (simulator.Design, simulator.Design.Plant);
        var paths = simulator.Trace(
            new(plant, new double[plant.GainEntries.Count]),
            simulator.Varied.Select(scenario => new Trial(new double[plant.States.Count], scenario)),
            [.. Enumerable.Range(0, Times + 1).Select(k => design.Horizon.ToDouble() * k / Times)]);
        var box = plant.States.Index().ToDictionary(x => x.Item, x =>
        {
            var seen = paths.SelectMany(path => path.States, (_, state) => state[x.Index]).ToArray();
            var hull = new Interval(Rational.FromDouble(seen.Min()), Rational.FromDouble(seen.Max()));
            var radius = Rational.Max(hull.Radius, design.Error.Box[plant.Errors[x.Index]].Radius / 100);
            return Tidy(Interval.Around(hull.Mid, radius * Rational.FromDecimal(SimulatedRoom)));
        });
        return new(
            new(plant.States, box, []),
            design.Envelope is null ? initial.Starts : Mean.At(design.Initial, simulator.Varied.Select(s => s.Start)),
            new("ceiling-from-simulation", design.Envelope is null
                ? "no tube was proved for the plant, so the paper's ceiling rests on its simulated motions"
                : "the paper's ceiling rests on simulation to find the plant's starts that stay in the envelope"));
    }

    /// <summary>A range with short ends that holds this one. Centred at zero, it keeps the plant's symmetry.</summary>
    private static Interval Tidy(Interval range)
    {
        var unit = Rational.Dyadic(1, range.Radius.Magnitude - 10);
        range = 20 * range.Mid.Abs() < range.Radius ? Interval.Around(0, range.Magnitude) : range;
        return new((range.Lo / unit).Floor() * unit, -(-range.Hi / unit).Floor() * unit);
    }
}
