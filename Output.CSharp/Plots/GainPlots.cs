using OxyPlot;

namespace Obsynth.Output.Plots;

/// <summary>The share, and its ceiling, over the allowed gains.</summary>
internal static class GainPlots
{
    public static IEnumerable<Figure> Shares(Study study) => study.Maps.Select((map, k) =>
    {
        var plane = map.Plane;
        var caption = "The share of each allowed gain, by a quick simulation that may flatter." + plane.Label
            + (plane.IsSlice && study.Rivals.Count > 1 ? " The other gains are projected onto it." : "")
            + (map.Shares.Any(double.IsNaN)
                ? " Gains that are far stiffer than this one were not simulated, and show as 0."
                : "");
        var shares = Array.ConvertAll(map.Shares, share => double.IsNaN(share) ? 0 : share);
        var top = shares.Concat(study.Rivals.Select(rival => rival.Share)).Max() is > 0 and var most ? most : 1;
        var chart = plane.Up is null ? Profile(plane, top) : plane.NewChart();
        if (plane.Up is null)
        {
            chart.Line(null, map.Points.Zip(shares, (p, share) => new DataPoint(p.X, 100 * share)), Palette.Blue);
        }
        else
        {
            var share = plane.Interpolate(shares);
            foreach (var (from, colour) in chart.Key("share (%)", top))
            {
                chart.Area(null, plane.Trace(gain => share(gain) >= from), colour, OxyColors.Undefined);
            }

            plane.DrawEdge(chart, null);
        }

        Mark(chart, plane, study.Rivals);
        return chart.Finish($"gains-{k + 1}", caption, plane.Up is null ? 300 : plane.Height);
    });

    public static IEnumerable<Figure> Cells(Study study) =>
        study.Result.Cells.Count > 1 ? study.GainPlanes.Select((plane, k) => Cells(study, plane, k)) : [];

    private static Figure Cells(Study study, Plane plane, int k)
    {
        var cells = study.Result.Cells.Where(cell => plane.Shape.Free.All(i =>
            i == plane.Across || i == plane.Up || (cell.Lo[i] <= plane.Through[i] && plane.Through[i] <= cell.Hi[i])));
        var top = Math.Max(1e-6, study.Result.Cells.Max(cell => cell.Ceiling));
        var chart = plane.Up is null ? Profile(plane, top) : plane.NewChart();
        var bands = plane.Up is null ? [(0, Palette.Sky)] : chart.Key("ceiling (%)", top);
        foreach (var cell in cells)
        {
            var box = Window.Around([plane.Project(cell.Lo), plane.Project(cell.Hi)]);
            box = plane.Up is null ? box with { Top = 100 * cell.Ceiling } : box;
            chart.Area(null, [box.Corners], bands.Last(band => band.From <= cell.Ceiling).Colour, OxyColors.White);
        }

        if (plane.Up is not null)
        {
            plane.DrawEdge(chart, null);
        }

        Mark(chart, plane, study.Rivals.Take(1));
        return chart.Finish(
            $"cells-{k + 1}",
            "Cells of gains. No gain in a cell achieves more than its ceiling." + plane.Label,
            plane.Up is null ? 300 : plane.Height);
    }

    private static Chart Profile(Plane plane, double top)
    {
        var view = plane.Window.Grown(0.04 * plane.Window.Width, 0);
        return new(
            Chart.Axis(plane.Region.Variables[plane.Across].Name, view.Left, view.Right),
            Chart.Axis("share (%)", 0, 110 * top));
    }

    /// <summary>The first gain lies on top, and is the smallest, so that it hides none at the same place.</summary>
    private static void Mark(Chart chart, Plane plane, IEnumerable<Rival> rivals)
    {
        (MarkerType Shape, OxyColor Colour, double Size)[] styles =
        [
            (MarkerType.Circle, Palette.Vermilion, 5),
            (MarkerType.Square, OxyColors.White, 5.5),
            (MarkerType.Triangle, Palette.Orange, 7),
            (MarkerType.Diamond, Palette.Purple, 7),
        ];
        foreach (var (rival, style) in rivals.Zip(styles).Reverse())
        {
            var p = plane.Project(rival.Gain.Entries);
            p = plane.Up is null ? new(p.X, 100 * rival.Share) : p;
            chart.Dots(rival.Name, [p], style.Shape, style.Colour, style.Size);
        }
    }
}
