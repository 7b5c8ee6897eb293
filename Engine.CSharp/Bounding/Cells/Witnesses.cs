using System.Collections.Concurrent;
using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Simulation;

namespace Obsynth.Bounding;

/// <summary>Turns the simulator's scenarios into witnesses, and keeps their proved motions.</summary>
internal sealed class Witnesses(Coordinates coordinates, Simulator simulator)
{
    /// <summary>
    /// A witness's signals are constant on this many parts of the horizon. It divides every count of pieces.
    /// </summary>
    public const int Parts = 16;

    public const int MostPieces = 256;

    private const int PathDegree = 8;

    // The fastest pole, times a piece's length, that polynomials of low degree follow.
    private const double Pace = 1.5;

    // A start is moved this part of the way to the middle of X, so that it can be proved to lie inside.
    private const double Inward = 1e-3;

    private readonly ConcurrentDictionary<(Scenario, int), Lazy<Motion?>> motions = new();
    private readonly Lazy<Simulation.Flow> plantAlone = new(() => new(Equations.PlantAlone(coordinates.Design)));

    public Scenario From(Scenario scenario) => new(
        Points.Between(scenario.Start, simulator.Space.Nominal.Start, Inward),
        [.. scenario.Signals.Select((values, k) => values.Length == 1 ? values : [.. Enumerable.Range(0, Parts)
            .Select(part => Enumerable.Range(0, 16).Average(i =>
                scenario.SignalAt(k, (part + (i + 0.5) / 16) / Parts)))])]);

    /// <summary>Enough pieces for the plant, and for the error under these gains.</summary>
    public int Pieces(IEnumerable<double[]> gains)
    {
        var model = simulator.Linearisation.At(simulator.Space.Nominal);
        var fastest = gains.Append(new double[coordinates.Gains.Length])
            .SelectMany(gain => model?.Poles(gain) ?? []).Select(pole => pole.Magnitude).DefaultIfEmpty().Max();
        var pieces = Parts;
        while (pieces < MostPieces && fastest * simulator.Linearisation.Horizon > Pace * pieces)
        {
            pieces *= 2;
        }

        return pieces;
    }

    /// <summary>The witness's motion in so many pieces; null where that cannot be proved.</summary>
    public Motion? Prove(Scenario witness, int pieces) => motions.GetOrAdd((witness, pieces), _ => new(() =>
    {
        try
        {
            return Path(witness, pieces) is { } path
                ? new Motion(coordinates, witness.Start, witness.Signals, path) : null;
        }
        catch (Exception failure) when (failure is RejectedException or ArithmeticException or LimitException)
        {
            return null;
        }
    })).Value;

    /// <summary>The polynomial through values at the times −cos(jπ / degree).</summary>
    private static Series Through(double[] values)
    {
        static double Weight(int j) => j % PathDegree == 0 ? 0.5 : 1;
        double Coefficient(int k) => 2 * Weight(k) / PathDegree
            * values.Select((value, j) => Weight(j) * value * double.CosPi(k * (1 - (double)j / PathDegree))).Sum();
        return Series.Of([.. values.Select((_, k) => ((ulong)k, Rational.FromDouble(Coefficient(k))))], 0).Centre;
    }

    private Series[][]? Path(Scenario witness, int pieces)
    {
        if (!coordinates.NeedsPath)
        {
            return [.. Enumerable.Repeat<Series[]>([], pieces)];
        }

        var flow = plantAlone.Value;
        double[] times = [.. Enumerable.Range(0, pieces * PathDegree + 1).Select(j =>
            flow.Horizon * (j / PathDegree + (1 - double.CosPi((double)(j % PathDegree) / PathDegree)) / 2) / pieces)];
        var states = Tracer.Trace(flow, [], 64 * pieces, [new([], witness)], times)[0].States;
        return !states.All(state => state.All(double.IsFinite)) ? null : [.. Enumerable.Range(0, pieces).Select(k =>
            witness.Start.Select((_, i) =>
                Through([.. states.Skip(k * PathDegree).Take(PathDegree + 1).Select(x => x[i])])).ToArray())];
    }
}
