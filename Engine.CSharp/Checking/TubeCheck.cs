using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Checking;

/// <summary>Checks that no motion from an entry reaches any exit of a tube.</summary>
internal static class TubeCheck
{
    /// <exception cref="RejectedException">The evidence does not show it.</exception>
    /// <exception cref="UndefinedException">The dynamics cannot be enclosed on the tube.</exception>
    public static void Run(
        Tube tube, IReadOnlyList<Polynomial> set, Evidence evidence, int threads, CancellationToken cancellation)
    {
        var entry = new Entry(tube, set);
        foreach (var (name, margin, domain) in entry.Inside())
        {
            RejectedException.Unless(
                Positivity.LowerBound(margin, domain, evidence.Witnesses.GetValueOrDefault(name, Witness.None))
                    .Sign > 0,
                $"'{name}' is not shown to lie inside the first piece");
        }

        foreach (var exit in tube.Exits)
        {
            RejectedException.Unless(
                evidence.Funnels.Any(funnel => funnel.Witnesses.ContainsKey(exit.Name)),
                $"no funnel answers for '{exit.Name}'");
        }

        foreach (var funnel in evidence.Funnels)
        {
            var (level, lowest) = Level(tube, funnel, threads, cancellation);
            RejectedException.Unless(
                (level + entry.Depth().LowerBound(funnel)).Sign > 0,
                $"the start is not shown to lie below the funnel at '{lowest}'");
        }
    }

    /// <summary>
    /// A motion that starts where the funnel is below this level reaches none of the funnel's exits. It is the funnel's
    /// least height at an exit, less all that the funnel can rise on the way there.
    /// </summary>
    public static (Rational Level, string LowestExit) Level(
        Tube tube, Funnel funnel, int threads, CancellationToken cancellation)
    {
        var count = funnel.Values.Count;
        var exits = tube.Exits.Where(exit => funnel.Witnesses.ContainsKey(exit.Name)).ToList();
        RejectedException.Unless(
            count <= tube.Sections.Count && exits.Count > 0 && exits.TrueForAll(exit => exit.Piece < count),
            "a funnel's pieces do not match its exits");

        // Signals and doubts may jump, so a function of them has no derivative along the motion.
        Variable[] smooth = [Scaled.Time, .. tube.Sections[0].StateCoordinates, .. tube.Sections[0].ErrorCoordinates];
        RejectedException.Unless(
            funnel.Values.All(value => value.Variables.All(smooth.Contains)),
            "a funnel depends on more than time, state and error");

        var flow = tube.FlowAt(funnel.Order);
        Func<Requirement>[] requirements = [
            .. Enumerable.Range(0, count).Select(k => (Func<Requirement>)(() => tube.Fall(k, flow))),
            .. Enumerable.Range(0, count - 1).Select(k => (Func<Requirement>)(() => tube.Step(k))),
            .. exits.Select(exit => (Func<Requirement>)(() => exit.Height(flow)))];
        var bounds = InParallel.Map(
            requirements, requirement => requirement().LowerBound(funnel), threads, cancellation);
        var (falls, steps, heights) = (bounds[..count], bounds[count..^exits.Count], bounds[^exits.Count..]);

        // A piece lasts two units of its own time.
        Rational Rise(int k) =>
            (k == 0 ? 0 : Rise(k - 1) - Rational.Min(0, steps[k - 1])) - 2 * Rational.Min(0, falls[k]);
        return exits.Select((exit, i) => (Level: heights[i] - Rise(exit.Piece), exit.Name)).MinBy(exit => exit.Level);
    }
}
