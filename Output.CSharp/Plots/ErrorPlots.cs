using Obsynth.Algebra;
using Obsynth.Model;
using Obsynth.Simulation;
using OxyPlot;

namespace Obsynth.Output.Plots;

/// <summary>E and the target, with good and bad initial errors and the proved set.</summary>
internal static class ErrorPlots
{
    private const string Caption = "Initial errors. A good one reaches the target in time from every plant start.";

    public static IEnumerable<Figure> Of(Study study)
    {
        var (errors, good) = (study.Simulator.Errors, study.Evaluation.GoodErrors.ToArray());
        var zero = new double[study.Design.Plant.Errors.Count];
        var through = errors.Contains(errors.ToUnit(zero)) ? zero : good.FirstOrDefault(errors.ToUser(errors.Middle));
        return Plane.Of(study.Design.Error, through)
            .SelectMany(plane => CloseUp(plane, good).Prepend(plane))
            .Select((plane, k) => Draw(study, plane).Finish($"errors-{k + 1}", Caption + plane.Label, plane.Height));
    }

    private static IEnumerable<Plane> CloseUp(Plane plane, double[][] good) =>
        good.Length >= 16 && plane.Narrowed(Window.Around([.. good.Select(plane.Project)]), 0.2, margin: 0) is { } close
            ? [close]
            : [];

    private static Chart Draw(Study study, Plane plane)
    {
        var chart = plane.NewChart();
        if (study.Result.IsProved is { } isProved)
        {
            chart.Area("proved", plane.Trace(isProved), OxyColor.FromAColor(110, Palette.Sky), Palette.Blue);
        }

        var points = plane.Grid(30).Where(p => plane.Contains(plane.Lift(p))).ToArray();
        var verdicts = points.Length == 0
            ? []
            : study.Simulator.Judge(study.Gain, points.Select(plane.Lift), study.Evaluation.WorstScenarios);
        chart.Dots("good", points.Where((_, i) => verdicts[i].IsGood), MarkerType.Circle, Palette.Blue, 2.2);
        chart.Dots("bad", points.Where((_, i) => !verdicts[i].IsGood), MarkerType.Cross, Palette.Orange, 2.4);

        var target = new Membership(study.Design.Target);
        chart.Area("target", plane.Trace(target.Contains), OxyColors.Undefined, Palette.Ink, dashed: true);
        plane.DrawEdge(chart, "error set E");
        return chart;
    }

    /// <summary>Tests points against a region that may be unbounded.</summary>
    private sealed class Membership(Region region)
    {
        private readonly Expression excess = Gauge.Excess(region);
        private readonly Dictionary<Variable, int> places =
            region.Variables.Index().ToDictionary(v => v.Item, v => v.Index);

        public bool Contains(double[] point) => excess.Evaluate(variable => point[places[variable]]) <= 0;
    }
}
