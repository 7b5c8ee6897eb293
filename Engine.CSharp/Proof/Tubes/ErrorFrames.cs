using Obsynth.Checking;
using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Proof.Tubes;

/// <summary>
/// Ellipsoids around where good errors were seen during each piece, and frames that leave room around them.
/// </summary>
internal sealed class ErrorFrames(Simulator simulator, Evaluation evaluation)
{
    private const int Trials = 1024;

    // The thinnest that a frame gets across, against its longest axis. Both are in units of E.
    private const double Thinnest = 0.1;

    // A funnel cannot follow a sudden collapse, so frames keep this part of a steady decay to the target's size.
    private const double Steady = 0.4;

    private readonly Design design = simulator.Design;
    private readonly double[] scale = simulator.Errors.Radii;
    private readonly Dictionary<double, Cloud> clouds = [];
    private readonly Dictionary<(double, int), Oval[]> ovals = [];

    /// <param name="reach">The good errors are shrunk by this factor before they are followed.</param>
    /// <param name="growth">How many times wider than the cloud the frames are.</param>
    /// <param name="cuts">For each piece, a factor on its whole frame.</param>
    public Frame[] With(double reach, double growth, double[] cuts)
    {
        var pieces = cuts.Length;
        if (!ovals.TryGetValue((reach, pieces), out var fits))
        {
            var cloud = clouds.TryGetValue(reach, out var known) ? known : clouds[reach] = Follow(reach);
            ovals[(reach, pieces)] = fits = [.. Enumerable.Range(0, pieces).Select(k =>
                Oval.Around([.. cloud.During(k, pieces).SelectMany(now => now.Points)], scale, centred: true))];
        }

        int[] order = [.. Enumerable.Range(0, scale.Length)];
        double Longest(Oval oval) => order.Max(i => oval.Radius(i) / scale[i]);
        var first = Longest(fits[0]);
        var last = design.Plant.Errors
            .Select((e, i) =>
                design.Target.Box.TryGetValue(e, out var range) ? range.Radius.ToDouble() / scale[i] : 0.05 * first)
            .Append(first)
            .Min();
        return [.. fits.Select((oval, k) =>
        {
            var least = Math.Max(Thinnest * Longest(oval), Steady * first * Math.Pow(last / first, (k + 1.0) / pieces));
            return oval.Grown(cuts[k] * growth, scale.Select(s => cuts[k] * least * s)).ToFrame(order);
        })];
    }

    /// <summary>
    /// Follows the good errors that are nearest to failing, and a spread of others, in hard scenarios.
    /// </summary>
    private Cloud Follow(double reach)
    {
        var good = Enumerable.Range(0, evaluation.Sample.Count).Where(i => evaluation.Verdicts[i].IsGood).ToList();
        var chosen = good.OrderByDescending(i => evaluation.Verdicts[i].Miss).Take(Trials / 4)
            .Union(good.Take(Trials / 4));
        var trials = chosen.SelectMany((i, k) =>
        {
            var (error, verdict) =
                (Array.ConvertAll(evaluation.Sample.Points[i], e => reach * e), evaluation.Verdicts[i]);
            Scenario[] scenarios = [verdict.Final.Scenario!, simulator.Varied[k % simulator.Varied.Count]];
            return scenarios.Select(scenario => new Trial(error, scenario));
        });
        return new(simulator.Trace(evaluation.Gain, trials, Cloud.Times(design)), trajectory => trajectory.Errors);
    }
}
