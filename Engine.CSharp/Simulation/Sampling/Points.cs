namespace Obsynth.Simulation;

/// <summary>Arithmetic on short arrays of coordinates.</summary>
internal static class Points
{
    public static double Dot(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>from + length · direction.</summary>
    public static double[] Along(double[] from, double length, double[] direction)
    {
        var to = new double[from.Length];
        for (var i = 0; i < to.Length; i++)
        {
            to[i] = from[i] + length * direction[i];
        }

        return to;
    }

    /// <summary>The point that is a fraction of the way from one to another.</summary>
    public static double[] Between(double[] from, double[] to, double fraction) =>
        Along(from, fraction, Along(to, -1, from));

    /// <summary>
    /// At most so many items, one from each equal stretch of the list. Its place in the stretch varies, since a fixed
    /// stride through a Halton sequence picks one slab of the cube.
    /// </summary>
    public static T[] Spread<T>(IReadOnlyList<T> items, int count)
    {
        var random = new Random(0);
        int Edge(int i) => (int)((long)i * items.Count / count);
        return items.Count <= count
            ? [.. items]
            : [.. Enumerable.Range(0, count).Select(i => items[random.Next(Edge(i), Edge(i + 1))])];
    }
}
