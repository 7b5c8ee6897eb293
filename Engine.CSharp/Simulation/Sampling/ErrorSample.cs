namespace Obsynth.Simulation;

/// <summary>Initial errors that stand for E. The share of any subset of E is the weight of its points.</summary>
internal sealed class ErrorSample
{
    private readonly Shape shape;
    private readonly double volume;

    private ErrorSample(Shape shape, double volume, double[][] points, double[] weights) =>
        (this.shape, this.volume, Points, Weights) = (shape, volume, points, weights);

    /// <summary>In the user's units. Any leading part of an unfocused sample is evenly spread too.</summary>
    public double[][] Points { get; }

    /// <summary>The share of E that each point stands for. They are equal unless the sample is focused.</summary>
    public double[] Weights { get; }

    public int Count => Points.Length;

    public static ErrorSample Even(Shape shape, int count, int seed)
    {
        var (points, volume) = shape.Sample(count, seed);
        return new(shape, volume, Array.ConvertAll(points, shape.ToUser), [.. Enumerable.Repeat(1.0 / count, count)]);
    }

    /// <summary>The share of the points that are chosen by their index.</summary>
    public double ShareOf(Func<int, bool> chosen) =>
        Math.Min(1, Enumerable.Range(0, Count).Where(chosen).Sum(i => Weights[i]));

    /// <summary>
    /// Replaces the points in an ellipsoid around the chosen ones by about <paramref name="count"/> lighter ones, which
    /// come first. Shares stay unbiased. Null where that would not make the sample much finer there.
    /// </summary>
    public ErrorSample? FocusedOn(IReadOnlyList<int> chosen, int count, int seed)
    {
        var focus = Ellipsoid.Around([.. chosen.Select(i => shape.ToUnit(Points[i]))], 1 + 0.4 / shape.Dimension);
        var (sequence, added, tries) = (new Halton(shape.Dimension, seed), new List<double[]>(), 0);
        while (added.Count < count && tries < 64 * count)
        {
            if (focus.FromCube(sequence[tries++]) is var point && shape.Contains(point))
            {
                added.Add(shape.ToUser(point));
            }
        }

        var weight = focus.Volume / volume / tries;
        if (!(weight < 0.6 * chosen.Min(i => Weights[i])))
        {
            return null;
        }

        var kept = Enumerable.Range(0, Count).Where(i => !focus.Contains(shape.ToUnit(Points[i]))).ToArray();
        return new(
            shape,
            volume,
            [.. added, .. kept.Select(i => Points[i])],
            [.. added.Select(_ => weight), .. kept.Select(i => Weights[i])]);
    }
}
