using Obsynth.Output.Plots;
using OxyPlot;

namespace Obsynth.Tests.Output;

public class OutlineTests
{
    private static readonly Window Square = new(-1, 1, -1, 1);

    [Theory]
    [InlineData(0.9)]
    [InlineData(0.03)]
    [InlineData(1e-4)]
    public void A_disc_of_any_size_has_its_area(double radius)
    {
        var centre = new DataPoint(0.013, -0.007);
        var loop =
            Assert.Single(Outline.Of(Square, p => double.Hypot(p.X - centre.X, p.Y - centre.Y) <= radius, centre));
        Assert.Equal(1, Area(loop) / (Math.PI * radius * radius), 0.01);
    }

    [Fact]
    public void A_hole_runs_the_other_way_and_the_window_closes_an_open_set()
    {
        var areas = Outline.Of(Square, p => double.Hypot(p.X, p.Y) >= 0.5, new(0, 0)).Select(Area).Order().ToArray();
        Assert.Equal(2, areas.Length);
        Assert.Equal(-Math.PI / 4, areas[0], 0.005);
        Assert.Equal(4, areas[1], 1e-9);
    }

    [Fact]
    public void An_empty_set_has_no_outline() => Assert.Empty(Outline.Of(Square, _ => false, new(0, 0)));

    private static double Area(DataPoint[] loop) =>
        loop.Zip(loop.Skip(1).Append(loop[0]), (a, b) => a.X * b.Y - b.X * a.Y).Sum() / 2;
}
