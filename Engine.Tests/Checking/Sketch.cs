using System.Text.RegularExpressions;
using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Model;
using Obsynth.Proof;
using Obsynth.Proof.Witnesses;

namespace Obsynth.Tests.Checking;

/// <summary>
/// A certificate for x′ = Rate · x, y = x, laid out by hand in two pieces, with the best witnesses that a solver finds
/// for it. The error then obeys e′ = (Rate − Gain) e. As it stands it is valid.
/// </summary>
internal sealed record Sketch
{
    public double Rate { get; init; } = -1;

    public double Gain { get; init; } = 1;

    public double Target { get; init; } = 0.5;

    /// <summary>The radius of the set that is claimed.</summary>
    public double Claim { get; init; } = 0.4;

    public double[] PlantRadii { get; init; } = [2, 2.5];

    public double[] Limits { get; init; } = [1.5, 1.6];

    public double[] ErrorRadii { get; init; } = [0.8, 1.25];

    /// <summary>Where the plant's funnel is 1 in each piece; null for a funnel of zeros.</summary>
    public double[]? PlantFunnel { get; init; }

    /// <summary>The same for the error's.</summary>
    public double[]? ErrorFunnel { get; init; } = [0.45, 0.45];

    public Design Design => Examples.Parse(FormattableString.Invariant($"""
        system line
        state x
        x' = {Rate}*x
        output y = x
        initial x in [-1, 1]
        error e.x in [-1, 1]
        target e.x in [-{Target}, {Target}]
        gain L.x in [-10, 10]
        horizon 1
        """));

    /// <summary>The certificate, and the kinds of condition that are false for it.</summary>
    public (Certificate Certificate, string[] False) Draw()
    {
        var design = Design;
        var failing = new SortedSet<string>(StringComparer.Ordinal);
        Polynomial[] set = [((Polynomial)design.Plant.Errors[0]).Pow(2) * Math.Round(1 / (Claim * Claim), 6)];
        var plant = Evidence(Tube.OfPlant(design, Pieces(PlantRadii, Limits)), [], PlantFunnel, failing);
        var tube = Tube.OfError(design, Pieces(ErrorRadii, null), [Rational.FromDecimal(Gain)], plant.Pieces);
        return (new(design.Name, [Gain], set, plant, Evidence(tube, set, ErrorFunnel, failing)), [.. failing]);
    }

    private static Piece[] Pieces(double[] radii, double[]? limits) =>
        [.. radii.Select((radius, k) => new Piece(new(k + 1, 2), new(
            [0], [[Rational.FromDecimal(radius)]],
            limits is null ? null : [Interval.Around(0, Rational.FromDecimal(limits[k]))])))];

    private static Evidence Evidence(Tube tube, Polynomial[] set, double[]? ones, SortedSet<string> failing)
    {
        var workshop = new Workshop(new() { Threads = 1 }, double.PositiveInfinity, default);
        Witness Best(string name, Polynomial polynomial, Domain domain, double least)
        {
            var (bound, witness) = WitnessProgram.LowerBound(polynomial, domain, 2, workshop, gap: 1e-6)!.Value;
            failing.UnionWith(bound < least ? [$"{tube.Subject}: {Regex.Replace(name, @" \d+", "")}"] : []);
            return witness;
        }

        Polynomial z = tube.HoldsError ? Scaled.Error(0) : Scaled.State(0);
        Polynomial[] values = [.. tube.Pieces.Select((piece, k) =>
            z * z * Math.Round(ones is null ? 0 : Math.Pow(piece.Frame.Shape[0][0].ToDouble() / ones[k], 2), 9))];
        var (entry, flow) = (new Entry(tube, set), tube.FlowAt(0));
        (Requirement Requirement, double Least)[] requirements = [
            (tube.Fall(0, flow), -1e-3), (tube.Fall(1, flow), -1e-3), (tube.Step(0), -1e-3), (entry.Depth(), -0.99),
            .. tube.Exits.Select(exit => (exit.Height(flow), 0.995))];
        var witnesses = requirements.ToDictionary(r => r.Requirement.Name, r => Best(
            r.Requirement.Name, Polynomial.Sum(r.Requirement.Terms.Select(t => t.Map(values[t.Piece]))),
            r.Requirement.Domain, r.Least));
        return new(
            tube.Pieces,
            entry.Inside()
                .ToDictionary(inside => inside.Name, inside => Best(inside.Name, inside.Margin, inside.Domain, 1e-3)),
            [new(0, values, witnesses)]);
    }
}
