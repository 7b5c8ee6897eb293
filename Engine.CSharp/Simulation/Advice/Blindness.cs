using MathNet.Numerics.LinearAlgebra;
using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>
/// Finds errors that leave no trace in the outputs along a motion of the plant, and do not decay in time. No gain acts
/// on such an error. Whole motions are tested, since a plant may be blind at one point and see well a moment later.
/// </summary>
internal static class Blindness
{
    // In radii of E: the size of an error that stands for an infinitesimal one, and the least response that counts.
    private const double Nudge = 1e-7, Faint = 1e-5;
    private const int Instants = 48;

    public static Warning? Of(Simulator simulator, Evaluation evaluation)
    {
        var (plant, nominal) = (simulator.Design.Plant, simulator.Space.Nominal);
        var found = simulator.Varied.Take(12).Concat(evaluation.WorstScenarios.Take(4))
            .Select(s => new Scenario(
                s.Start, [.. plant.Signals.Select((signal, k) => (signal.IsKnown ? s : nominal).Signals[k])]))
            .Select(scenario => (Scenario: scenario, Hidden: Hidden(simulator, evaluation.Gain, scenario))).ToArray();
        if (found.FirstOrDefault(f => f.Hidden is not null) is not (var first, { } direction))
        {
            return null;
        }

        var states = plant.States.Where((_, i) => Math.Abs(direction[i]) > 0.2 * direction.Max(Math.Abs)).ToArray();
        var what = states.Length == 1 ? $"{states[0]}" : $"a combination of {string.Join(" and ", states)}";
        var always = found.All(f => f.Hidden is not null);
        return new(
            "unobservable-state",
            $"{(always ? "" : $"from {Wording.Of(plant, first)}, ")}the outputs cannot see {what}, and its error does "
            + "not decay to the target in time, whatever the gain. Add a sensor for it, "
            + $"{(always ? "leave it out of the target" : "keep the plant away from such starts")}, or narrow its "
            + "initial error");
    }

    /// <summary>An unseen direction, in radii of E, along which an error of E misses the target; or null.</summary>
    private static double[]? Hidden(Simulator simulator, Gain gain, Scenario scenario)
    {
        var (units, n) = (simulator.Linearisation, scenario.Start.Length);
        double[] fractions = [.. Enumerable.Range(0, Instants + 1).Select(k => Math.Pow((double)k / Instants, 2))];
        Trial Along(IEnumerable<double> direction) =>
            new([.. direction.Zip(units.Scales, (d, scale) => d * scale)], scenario);
        var traces = simulator.Trace(
            gain,
            CreateMatrix.DenseIdentity<double>(n).EnumerateRows().Select(axis => Along(Nudge * axis)),
            [.. fractions.Select(fraction => fraction * units.Horizon)]);

        var slopes = fractions.Select((fraction, k) => units.Sensitivity(traces[0].States[k], scenario, fraction))
            .ToArray();
        var sizes = slopes.Select(slope => slope.RowNorms(2)).Aggregate((a, b) => a.PointwiseMaximum(b));
        var responses = slopes
            .Select((slope, k) => slope.MapIndexed((j, _, value) => sizes[j] > 0 ? value / sizes[j] : 0)
                * CreateMatrix.Dense(n, n, (i, j) => traces[j].Errors[k][i] / units.Scales[i] / Nudge))
            .Aggregate(CreateMatrix.Dense<double>(n, n), (sum, response) =>
                sum + response.TransposeThisAndMultiply(response));
        if (traces[0].LeftEnvelope || !responses.Enumerate().All(double.IsFinite))
        {
            return null;
        }

        var eigen = responses.Evd(Symmetricity.Symmetric);
        var errors = simulator.Errors;
        var unseen = Enumerable.Range(0, n).Where(k => eigen.EigenValues[k].Real < Faint * Faint * Instants)
            .Select(k => eigen.EigenVectors.Column(k))
            .SelectMany(direction => Enumerable.Range(0, 12).Select(k => Math.Pow(0.8, k) * direction)
                .Where(error => errors.Contains(errors.ToUnit(Along(error).Error))).Take(1)).ToArray();
        return unseen.Length == 0 ? null : unseen.Zip(simulator.Trace(gain, unseen.Select(Along), [units.Horizon]))
            .Where(run => run.Second.Misses[0] > 1).Select(run => run.First.ToArray()).FirstOrDefault();
    }
}
