using OxyPlot;
using OxyPlot.Series;

namespace Obsynth.Output.Plots;

/// <summary>An area with any number of parts and holes. The loop around a hole runs the other way.</summary>
internal sealed class LoopSeries(
    IReadOnlyList<DataPoint[]> loops, OxyColor fill, OxyColor edge, bool dashed) : XYAxisSeries
{
    private const EdgeRenderingMode Smooth = EdgeRenderingMode.PreferGeometricAccuracy;

    private double[]? Dashes => dashed ? [3, 1.5] : null;

    public override void Render(IRenderContext rc)
    {
        var closed =
            loops.Select(loop => loop.Append(loop[0]).Select(point => this.Transform(point)).ToArray()).ToArray();
        if (fill.IsVisible() && closed.Length > 0)
        {
            // One polygon that goes to each loop and back by the same line, which encloses nothing.
            rc.DrawPolygon(
                [.. closed.SelectMany(loop => loop.Append(closed[0][0]))], fill, OxyColors.Undefined, 0, Smooth);
        }

        foreach (var loop in closed.Where(_ => edge.IsVisible()))
        {
            rc.DrawLine(loop, edge, 1.4, Smooth, Dashes, LineJoin.Round);
        }
    }

    public override void RenderLegend(IRenderContext rc, OxyRect legendBox)
    {
        var box = legendBox.Deflate(new(1, 1, 1, 1));
        rc.DrawPolygon([box.TopLeft, box.TopRight, box.BottomRight, box.BottomLeft], fill, edge, 1.4, Smooth, Dashes);
    }
}
