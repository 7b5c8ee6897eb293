using Obsynth.Simulation;
using OxyPlot;
using OxyPlot.Axes;

namespace Obsynth.Output.Plots;

/// <summary>
/// Errors against time: some that only just succeed, each from its worst plant start, and one that fails.
/// </summary>
internal static class TimePlots
{
    private const int Height = 300, MostStates = 8;

    public static IEnumerable<Figure> Of(Study study)
    {
        var (design, note) = (study.Design, study.Result.Period is null ? "" : " This is the continuous observer.");
        var misses = study.Motions.SelectMany(m => m.Path.Misses).Where(double.IsFinite).Append(3).Max();
        var sizes =
            new LogarithmicAxis { Title = "error ÷ target", Minimum = 0.03, Maximum = 1.3 * Math.Min(misses, 1e6) };
        sizes.StringFormat = "g6";
        yield return Draw(study, sizes, (path, k) => Math.Max(path.Misses[k], 1e-3), (1e-3, 1)).Finish(
            "time",
            "The size of the error, for good errors that only just succeed, each with its worst plant start and "
            + "signals. The promise ends at the horizon." + note,
            Height);

        foreach (var (i, error) in design.Plant.Errors.Index().Take(MostStates))
        {
            // A diverging counterexample may run off the plot.
            var bound = design.Bound.Box[error];
            var (lo, hi) = ((bound.Lo - bound.Radius).ToDouble(), (bound.Hi + bound.Radius).ToDouble());
            (double Lo, double Hi)? target = design.Target.Box.TryGetValue(error, out var range)
                ? (range.Lo.ToDouble(), range.Hi.ToDouble())
                : null;
            double[] limits = [bound.Lo.ToDouble(), bound.Hi.ToDouble()];
            var values =
                study.Motions.SelectMany(m => m.Path.Errors, (_, e) => e[i]).Concat([target?.Lo ?? 0, target?.Hi ?? 0])
                .Where(double.IsFinite).Select(value => Math.Clamp(value, lo, hi)).ToArray();
            var margin = 0.06 * (values.Max() - values.Min()) + 1e-6 * (hi - lo);
            var axis = Chart.Axis(error.Name, values.Min() - margin, values.Max() + margin);
            var chart = Draw(study, axis, (path, k) => path.Errors[k][i], target);
            foreach (var (k, limit) in limits.Where(limit => limit > axis.Minimum && limit < axis.Maximum).Index())
            {
                chart.Line(k == 0 ? "bound" : null, [new(0, limit), new(study.Times[^1], limit)], Palette.Ink, 1);
            }

            yield return chart.Finish($"time-{i + 1}", $"The same motions, in {error}.", Height);
        }
    }

    private static Chart Draw(Study study, Axis up, Func<Trajectory, int, double> value, (double Lo, double Hi)? target)
    {
        var (times, horizon) = (study.Times, study.Design.Horizon.ToDouble());
        var chart = new Chart(Chart.Axis("t", 0, times[^1]), up);
        if (target is var (lo, hi))
        {
            chart.Area("target", [new Window(0, times[^1], lo, hi).Corners], Palette.LightGrey, OxyColors.Undefined);
        }

        chart.Line("horizon", [new(horizon, up.Minimum), new(horizon, up.Maximum)], Palette.Ink, 1, dashed: true);
        foreach (var (index, (isGood, path)) in study.Motions.Index())
        {
            var points = Enumerable.Range(0, path.TimesInEnvelope).Select(k => new DataPoint(times[k], value(path, k)))
                .TakeWhile(p => Math.Abs(p.Y) < 1e4 * (Math.Abs(up.Minimum) + Math.Abs(up.Maximum)));
            var title = !isGood ? "counterexample" : index == 0 ? "good" : null;
            chart.Line(title, points, isGood ? Palette.Blue : Palette.Vermilion, isGood ? 0.9 : 2.6);
        }

        return chart;
    }
}
