using System.Collections.Concurrent;
using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Checking.Enclosures;
using Obsynth.Proof.Funnels;
using Obsynth.Proof.Witnesses;

namespace Obsynth.Proof.Search;

/// <summary>
/// A tube for the plant and the error, and the duties that are left once the unreachable exits are set aside.
/// </summary>
internal sealed class Stage
{
    // Enclosing a function on one piece, for the search and the check, takes about as long as this many flops.
    private const double FlopsPerEnclosure = 1e9;

    private readonly ConcurrentDictionary<int, SearchFlow> flows = new();

    public Stage(Layout layout, SearchFlow flow, Evidence? plant, int relevant, double[][] probes, Workshop workshop)
    {
        (Layout, Tube, Plant, flows[flow.Order]) = (layout, flow.Tube, plant, flow);
        var first = Tube.Sections[0];
        (States, Errors) = ([.. first.StateCoordinates.Take(relevant)], first.ErrorCoordinates);
        Depth = new Entry(Tube, []).Depth();
        Vanishes = flow.Support(Errors).All(m => m.DegreeIn(Errors) > 0);

        var errors = Tube.Design.Plant.Errors;
        Coordinates = Tube.Pieces[0].Frame.CoordinatesAtStart([.. errors.Select(e => (Polynomial)e)]);
        var numeric = Coordinates.Select(z => new NumericPolynomial(z, errors)).ToArray();
        Probes = Array.ConvertAll(probes, probe => Array.ConvertAll(numeric, z => z.At(probe)));
        Gate = Array.ConvertAll(Probes, z => z.Sum(coordinate => coordinate * coordinate));

        var before = workshop.Spent;
        var atoms = plant is null ? 0 : new Terms(Tube.Design).Atoms.Count(atom => !atom.IsConstant);
        workshop.Charge(FlopsPerEnclosure * atoms * Tube.Pieces.Count);
        var exits = Tube.Exits;
        var empty = workshop.Map(
            exits, (exit, bench) => Emptiness.Of(flow.Height(exit, exit.Kind == ExitKind.Bound).Domain, bench));
        Cost = workshop.Spent - before;
        Duties = Duty.Among(exits.Where((_, i) => empty[i] is null));
        var witnesses = exits.Zip(empty).Where(exit => exit.Second is not null)
            .ToDictionary(e => e.First.Name, e => e.Second!);
        Unreachable = witnesses.Count == 0
            ? null
            : new(flow.Order, [.. Tube.Pieces.Select(_ => Polynomial.Zero)], witnesses);
    }

    public Layout Layout { get; }

    public Tube Tube { get; }

    /// <summary>That the plant keeps to its frames, where it has any.</summary>
    public Evidence? Plant { get; }

    /// <summary>The plant's coordinates that matter to the error.</summary>
    public IReadOnlyList<Variable> States { get; }

    public IReadOnlyList<Variable> Errors { get; }

    /// <summary>The same in the user's errors, at the start.</summary>
    public IReadOnlyList<Polynomial> Coordinates { get; }

    /// <summary>Minus a funnel at the start, on all of E within the first frame.</summary>
    public Requirement Depth { get; }

    /// <summary>Whether an error of zero stays zero.</summary>
    public bool Vanishes { get; }

    /// <summary>The good errors, in the first frame's coordinates.</summary>
    public double[][] Probes { get; }

    /// <summary>For each probe, a number that is below 1 inside the first frame.</summary>
    public double[] Gate { get; }

    /// <summary>The work that it took, without the plant's tube.</summary>
    public double Cost { get; }

    public Duty[] Duties { get; }

    /// <summary>A funnel of zeros, which answers for the exits that are empty.</summary>
    public Funnel? Unreachable { get; }

    public SearchFlow Flow(int order) => flows.GetOrAdd(order, _ => new(Tube, order));

    public double[] AtProbes(Polynomial polynomial) =>
        Array.ConvertAll(Probes, new NumericPolynomial(polynomial, Errors).At);
}
