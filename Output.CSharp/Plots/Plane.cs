using Obsynth.Model;
using Obsynth.Simulation;
using OxyPlot;
using OxyPlot.Axes;

namespace Obsynth.Output.Plots;

/// <summary>
/// A slice of E or L along two of its variables, with the others held. A set with one variable is drawn as a strip,
/// whose height means nothing.
/// </summary>
internal sealed record Plane(Region Region, Shape Shape, int Across, int? Up, double[] Through)
{
    private const int MostSlices = 4;

    public Window Window { get; init; } = Up is { } up
        ? new(End(Region, Across, -1), End(Region, Across, 1), End(Region, up, -1), End(Region, up, 1))
        : new(End(Region, Across, -1), End(Region, Across, 1), -1, 1);

    public bool IsCloseUp { get; init; }

    public int Height => Up is null ? 150 : 420;

    public bool IsSlice => Shape.Dimension > 2;

    /// <summary>Sentences on what part of the set this is, each after a space; nothing where it is the whole.</summary>
    public string Label => (IsSlice && Shape.Free.Where(k => k != Across && k != Up).ToArray() is var held
        ? $" Slice at {Wording.Point(held.Select(k => Region.Variables[k]), held.Select(k => Through[k]))}."
        : "") + (IsCloseUp ? " Close-up." : "");

    /// <summary>Every pair of three variables; of more, a few pairs that share none.</summary>
    public static Plane[] Of(Region region, IReadOnlyList<double> through)
    {
        var shape = new Shape(region);
        var free = shape.Free;
        IEnumerable<(int, int?)> pairs = free.Length switch
        {
            1 => [(free[0], null)],
            3 => [(free[0], free[1]), (free[0], free[2]), (free[1], free[2])],
            _ => free.Chunk(2).Select(pair => (pair[0], (int?)(pair.Length == 2 ? pair[1] : free[0]))).Take(MostSlices),
        };
        return [.. pairs.Select(pair => new Plane(region, shape, pair.Item1, pair.Item2, [.. through]).Fitted())];
    }

    /// <summary>
    /// A close-up of a part, if it fills less than a fraction of either axis; null otherwise.
    /// </summary>
    /// <param name="part">What must be seen.</param>
    /// <param name="fraction">Of the present window.</param>
    /// <param name="margin">The least room around the part, as a fraction of the present window.</param>
    public Plane? Narrowed(Window part, double fraction, double margin)
    {
        double Room(double size, double whole) => Math.Max(size / 4, margin * whole);
        var isNarrow =
            part.Width < fraction * Window.Width || (Up is not null && part.Height < fraction * Window.Height);
        var window = part.Grown(Room(part.Width, Window.Width), Up is null ? 1 : Room(part.Height, Window.Height))
            .Within(Window);
        return isNarrow && window.Width * window.Height > 0
            ? this with { Window = window, IsCloseUp = true }
            : null;
    }

    /// <summary>All the variables at a point of the plot.</summary>
    public double[] Lift(DataPoint p) => [.. Through.Select((held, k) => k == Across ? p.X : k == Up ? p.Y : held)];

    public DataPoint Project(IReadOnlyList<double> point) => new(point[Across], Up is { } up ? point[up] : 0);

    public bool Contains(double[] point) => Shape.Contains(Shape.ToUnit(point));

    /// <summary>Evenly spaced points of the window, row by row from the bottom, its corners included.</summary>
    public DataPoint[] Grid(int side) => Up is null
        ? [.. Enumerable.Range(0, 2 * side - 1).Select(i => Window.At(i / (2.0 * side - 2), 0.5))]
        : [.. Enumerable.Range(0, side * side)
            .Select(k => Window.At(k % side / (side - 1.0), k / side / (side - 1.0)))];

    /// <summary>Interpolates values that were taken on <see cref="Grid"/>.</summary>
    public Func<double[], double> Interpolate(double[] values) => point =>
    {
        var (p, side) = (Project(point), Up is null ? values.Length : (int)Math.Round(Math.Sqrt(values.Length)));
        double Blend(double fraction, Func<int, double> at)
        {
            var place = Math.Clamp(fraction, 0, 1) * (side - 1);
            var k = Math.Min((int)place, side - 2);
            return double.Lerp(at(k), at(k + 1), place - k);
        }

        double Row(int j) => Blend((p.X - Window.Left) / Window.Width, i => values[j * side + i]);
        return Up is null ? Row(0) : Blend((p.Y - Window.Bottom) / Window.Height, Row);
    };

    /// <summary>The boundary of the part of the set that passes a test.</summary>
    public IReadOnlyList<DataPoint[]> Trace(Func<double[], bool> test, int cells = 80) =>
        Outline.Of(Window, p => Lift(p) is var point && Contains(point) && test(point), Project(Through), cells);

    /// <summary>Draws the edge of the set. A close-up has none, since it would be that of the window.</summary>
    public void DrawEdge(Chart chart, string? title)
    {
        if (!IsCloseUp)
        {
            chart.Area(title, Trace(_ => true), OxyColors.Undefined, Palette.Ink);
        }
    }

    public Chart NewChart()
    {
        var view = Window.Grown(0.04 * Window.Width, 0.04 * Window.Height);
        return new(
            Chart.Axis(Region.Variables[Across].Name, view.Left, view.Right),
            Up is { } up
                ? Chart.Axis(Region.Variables[up].Name, view.Bottom, view.Top)
                : new LinearAxis { Minimum = -1.3, Maximum = 1.3, IsAxisVisible = false });
    }

    /// <summary>A slice may be much smaller than the box around its set.</summary>
    private Plane Fitted() => IsSlice && Trace(_ => true) is [_, ..] loops
        && Window.Around([.. loops.SelectMany(loop => loop)]) is { Width: > 0, Height: > 0 } part
            ? this with { Window = part.Grown(0.01 * part.Width, 0.01 * part.Height).Within(Window) }
            : this;

    private static double End(Region region, int k, int side) =>
        region.Box[region.Variables[k]] is var range && side < 0 ? range.Lo.ToDouble() : range.Hi.ToDouble();
}
