using OxyPlot;

namespace Obsynth.Output.Plots;

/// <summary>A rectangle in the coordinates of a plot.</summary>
internal readonly record struct Window(double Left, double Right, double Bottom, double Top)
{
    public double Width => Right - Left;

    public double Height => Top - Bottom;

    public DataPoint[] Corners => [new(Left, Bottom), new(Right, Bottom), new(Right, Top), new(Left, Top)];

    public static Window Around(IReadOnlyList<DataPoint> points) =>
        new(points.Min(p => p.X), points.Max(p => p.X), points.Min(p => p.Y), points.Max(p => p.Y));

    /// <summary>The point at these fractions of the width and the height.</summary>
    public DataPoint At(double across, double up) => new(Left + across * Width, Bottom + up * Height);

    public bool Contains(DataPoint p) => p.X >= Left && p.X <= Right && p.Y >= Bottom && p.Y <= Top;

    public Window Grown(double x, double y) => new(Left - x, Right + x, Bottom - y, Top + y);

    public Window Within(Window other) => new(
        Math.Max(Left, other.Left), Math.Min(Right, other.Right), Math.Max(Bottom, other.Bottom),
        Math.Min(Top, other.Top));
}

/// <summary>Traces the boundary of a set that is known only by a test, with marching squares.</summary>
internal static class Outline
{
    /// <summary>Loops with the set on their left. A small set is drawn as finely as a large one.</summary>
    /// <param name="window">Where to look.</param>
    /// <param name="contains">The test.</param>
    /// <param name="hint">A point at which a set that is too small for the grid would be.</param>
    /// <param name="cells">The size of the grid along each side.</param>
    public static IReadOnlyList<DataPoint[]> Of(
        Window window, Func<DataPoint, bool> contains, DataPoint hint, int cells = 80)
    {
        for (var zoom = 0; ; zoom++)
        {
            var frame = window;
            DataPoint At((int I, int J) node) => frame.At((double)node.I / cells, (double)node.J / cells);
            var steps = Enumerable.Range(0, cells + 1);
            var inside = steps.SelectMany(_ => steps, (i, j) => (i, j)).Where(node => contains(At(node))).ToHashSet();
            DataPoint[] found =
                [.. inside.Select(At), .. frame.Contains(hint) && contains(hint) ? [hint] : (DataPoint[])[]];
            if (found.Length == 0)
            {
                return [];
            }

            window = Window.Around(found).Grown(3 * frame.Width / cells, 3 * frame.Height / cells).Within(frame);
            if (zoom == 4 || window.Width * window.Height > frame.Width * frame.Height / 3)
            {
                return [.. Loops(inside).Select(loop => Thinned([.. loop.Select(edge =>
                    Math.Min(edge.Out.I, edge.Out.J) < 0 || Math.Max(edge.Out.I, edge.Out.J) > cells
                        ? At(edge.In)
                        : Crossing(At(edge.In), At(edge.Out), contains))]))];
            }
        }
    }

    /// <summary>Each loop is the edges of the grid that it crosses, from a node inside to one outside.</summary>
    private static IEnumerable<List<((int I, int J) In, (int I, int J) Out)>> Loops(HashSet<(int I, int J)> inside)
    {
        var seen = new HashSet<((int, int), (int, int))>();
        foreach (var start in inside.Order().Where(node => !inside.Contains((node.I + 1, node.J))))
        {
            var loop = new List<((int I, int J) In, (int I, int J) Out)>();
            for (var (a, b) = (start, (I: start.I + 1, start.J)); seen.Add((a, b));)
            {
                loop.Add((a, b));
                var (di, dj) = (a.J - b.J, b.I - a.I);
                var (left, right) = ((a.I + di, a.J + dj), (b.I + di, b.J + dj));
                (a, b) = inside.Contains(right) ? (right, b) : inside.Contains(left) ? (left, right) : (a, left);
            }

            if (loop.Count > 0)
            {
                yield return loop;
            }
        }
    }

    private static DataPoint Crossing(DataPoint inside, DataPoint outside, Func<DataPoint, bool> contains)
    {
        for (var halving = 0; halving < 6; halving++)
        {
            var middle = new DataPoint((inside.X + outside.X) / 2, (inside.Y + outside.Y) / 2);
            (inside, outside) = contains(middle) ? (middle, outside) : (inside, middle);
        }

        return inside;
    }

    /// <summary>Drops the points within a level or upright stretch.</summary>
    private static DataPoint[] Thinned(DataPoint[] loop) => [.. loop.Where((p, k) =>
    {
        var (before, after) = (loop[(k + loop.Length - 1) % loop.Length], loop[(k + 1) % loop.Length]);
        return k == 0 || p.Equals(after) || p.Equals(before)
            || !((before.X == p.X && p.X == after.X) || (before.Y == p.Y && p.Y == after.Y));
    })];
}
