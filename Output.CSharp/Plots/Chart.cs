using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Obsynth.Output.Plots;

/// <summary>
/// A plot in the report's style. What is added later lies on top, and what has a title is in the legend.
/// </summary>
internal sealed class Chart
{
    // Small enough that the text stays legible on a phone, and in one column of a paper.
    private const int Width = 440;

    private readonly PlotModel model = new()
    {
        Culture = CultureInfo.InvariantCulture,
        Background = OxyColors.White,
        TextColor = Palette.Ink,
        PlotAreaBorderColor = Palette.Grey,
        DefaultFont = "Helvetica",
        DefaultFontSize = 13,
        Padding = new(4, 10, 18, 4),
    };

    public Chart(Axis across, Axis up)
    {
        (across.Position, up.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        foreach (var axis in (Axis[])[across, up])
        {
            (axis.TicklineColor, axis.MinorTickSize, axis.MajorTickSize) = (Palette.Grey, 0, 4);
            (axis.ClipTitle, axis.AxisTitleDistance, axis.IntervalLength) = (false, 10, axis == up ? 36 : 48);
            model.Axes.Add(axis);
        }

        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = 12,
            LegendItemSpacing = 10,
            LegendLineSpacing = 4,
            LegendMargin = 2,
        });
    }

    public static LinearAxis Axis(string title, double lo, double hi) =>
        new() { Title = title, Minimum = lo, Maximum = hi, StringFormat = "g6" };

    public void Add(Series series)
    {
        series.EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy;
        model.Series.Add(series);
    }

    /// <summary>Text just to the right of a point.</summary>
    public void Label(string text, DataPoint at) => model.Annotations.Add(new TextAnnotation
    {
        Text = text,
        TextPosition = at,
        Offset = new(5, 0),
        StrokeThickness = 0,
        FontWeight = FontWeights.Bold,
        TextHorizontalAlignment = HorizontalAlignment.Left,
        TextVerticalAlignment = VerticalAlignment.Middle,
    });

    public void Area(
        string? title, IReadOnlyList<DataPoint[]> loops, OxyColor fill, OxyColor edge, bool dashed = false) =>
        Add(new LoopSeries(loops, fill, edge, dashed) { Title = title });

    public void Line(
        string? title, IEnumerable<DataPoint> points, OxyColor colour, double thickness = 1.5, bool dashed = false)
    {
        var series = new LineSeries { Title = title, Color = colour, StrokeThickness = thickness };
        series.LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid;
        series.Points.AddRange(points);
        Add(series);
    }

    /// <summary>Nothing is added where there are no points. Large markers get a rim, to show on any ground.</summary>
    public void Dots(string title, IEnumerable<DataPoint> points, MarkerType marker, OxyColor colour, double size)
    {
        var series = new LineSeries
        {
            Title = title,
            LineStyle = LineStyle.None,
            Color = OxyColors.Transparent,
            MarkerType = marker,
            MarkerSize = size,
            MarkerFill = colour,
            MarkerStroke = marker == MarkerType.Cross ? colour : Palette.Ink,
            MarkerStrokeThickness = marker == MarkerType.Cross || size > 4 ? 1 : 0,
        };
        series.Points.AddRange(points);
        if (series.Points.Count > 0)
        {
            Add(series);
        }
    }

    /// <summary>
    /// Adds a key to shares from 0 to <paramref name="top"/>, and returns its bands, the lowest first.
    /// </summary>
    public (double From, OxyColor Colour)[] Key(string title, double top)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(top / 10)));
        var step = unit * Array.Find([1.0, 2, 5, 10], factor => 10 * factor * unit >= top * (1 - 1e-9));
        var palette = Palette.Ramp(Math.Max(2, (int)Math.Ceiling(top / step - 1e-9)));
        model.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Title = title,
            Palette = palette,
            Minimum = 0,
            Maximum = 100 * step * palette.Colors.Count,
            MajorStep = 100 * step,
            MinorTickSize = 0,
            MajorTickSize = 12,
            AxisTitleDistance = 12,
            TicklineColor = OxyColors.Transparent,
            StringFormat = "g4",
        });
        model.Padding = new(4, 10, 4, 4);
        return [.. palette.Colors.Select((colour, k) => (k * step, colour))];
    }

    public Figure Finish(string name, string caption, int height)
    {
        var svg = XElement.Parse(SvgExporter.ExportToString(model, Width, height, isDocument: false, new Ruler()));
        if (model.GetLastPlotException() is { } failure)
        {
            // OxyPlot would draw its stack trace in place of the plot.
            throw new InvalidOperationException($"{name} could not be drawn: {failure.Message}", failure);
        }

        // The layout was measured in Helvetica, and these fonts share its widths.
        foreach (var font in svg.Descendants().Attributes("font-family"))
        {
            font.Value = "Helvetica, Arial, 'Liberation Sans', sans-serif";
        }

        svg.SetAttributeValue("viewBox", $"0 0 {Width} {height}");
        svg.SetAttributeValue("role", "img");

        // Each plot numbers its clip paths from 1, and a page has one set of ids for them all.
        foreach (var attribute in svg.Descendants().Attributes().Where(a => a.Name.LocalName is "id" or "clip-path"))
        {
            attribute.Value = attribute.Value.Replace("clipPath", $"{name}-clip", StringComparison.Ordinal);
        }

        svg.SetAttributeValue("aria-label", caption);
        return new(name, caption, svg.ToString(SaveOptions.DisableFormatting));
    }

    /// <summary>
    /// OxyPlot's own measures of text are too narrow for a browser, and skip letters outside Latin-1.
    /// </summary>
    private sealed class Ruler() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            var size = base.MeasureText(text, fontFamily, fontSize, fontWeight);
            return new(4.0 / 3 * size.Width + fontSize * (text?.Count(c => c > 'ÿ') ?? 0), size.Height);
        }
    }
}
