namespace Obsynth.Bounding;

/// <summary>A box of gains, with each free entry scaled to [-1, 1] over L. The arrays are never changed.</summary>
/// <param name="Lo">Its lower corner.</param>
/// <param name="Hi">Its upper corner.</param>
/// <param name="Ceiling">No gain of L in it has a larger share.</param>
internal sealed record Cell(double[] Lo, double[] Hi, double Ceiling)
{
    public const int MostEffort = 3, MostStalls = 4;

    /// <summary>How accurate its next funnels are to be, as a step on a scale from 0.</summary>
    public int Effort { get; init; }

    /// <summary>How often the count of sampled errors that it uses has been raised.</summary>
    public int Sampling { get; init; }

    /// <summary>How often it, or a cell that held it, was examined with no prospect of a lower ceiling.</summary>
    public int Stalls { get; init; }

    public static Cell Whole(int axes) => new(Box.Unit(axes).Lo, Box.Unit(axes).Hi, 1);

    /// <summary>Whether more work on it would be wasted.</summary>
    public bool IsFinal() => Stalls >= MostStalls;
}

/// <summary>A box whose corners are dyadic, so that halving it rounds nothing.</summary>
internal readonly record struct Box(double[] Lo, double[] Hi)
{
    public static Box Unit(int axes) => new([.. Enumerable.Repeat(-1.0, axes)], [.. Enumerable.Repeat(1.0, axes)]);

    public double[] Middle => [.. Lo.Zip(Hi, (lo, hi) => (lo + hi) / 2)];

    public Box[] Halves(int axis)
    {
        var (lo, hi) = ((double[])Lo.Clone(), (double[])Hi.Clone());
        lo[axis] = hi[axis] = Middle[axis];
        return [new(Lo, hi), new(lo, Hi)];
    }

    public bool Holds(double[] point) => Lo.Zip(point, Hi).All(x => x.First <= x.Second && x.Second <= x.Third);

    /// <summary>Whether the two share more than a face.</summary>
    public bool Overlaps(Box other) => Lo.Zip(other.Hi).Concat(other.Lo.Zip(Hi)).All(ends => ends.First < ends.Second);

    /// <summary>A box that is given in the coordinates of this one.</summary>
    public Box At(Box inner) => new(At(inner.Lo), At(inner.Hi));

    /// <summary>The point at given coordinates, which run from -1 to 1 over the box.</summary>
    public double[] At(double[] place)
    {
        var (lo, hi) = (Lo, Hi);
        return [.. place.Select((s, i) => (lo[i] + hi[i] + s * (hi[i] - lo[i])) / 2)];
    }
}
