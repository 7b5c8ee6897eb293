namespace Obsynth.Kernels;

/// <summary>How the large kernels cut a matrix into panels of columns, and where each thread packs its panel.</summary>
internal static class Panels
{
    /// <summary>
    /// The terms summed in one pass. Rounding depends on this alone, not on how columns are shared out.
    /// </summary>
    public const int Depth = 240;

    /// <summary>The entries of a packed panel, which should stay in the last cache.</summary>
    public const int Entries = Depth * 576;

    /// <summary>The most rows of the result in a band.</summary>
    public const int BandRows = 96;

    // A panel, a band, and a tile, with room for the last of each to be rounded up.
    private const int Usual = Entries + 2 * BandRows * Depth;

    [ThreadStatic]
    private static DenseMatrix buffer;

    /// <summary>This thread's packing space. It is valid until the thread starts another kernel.</summary>
    public static DenseMatrix Buffer(int entries = Usual)
    {
        if (buffer.Columns < entries)
        {
            buffer = new DenseMatrix(1, Math.Max(entries, Usual));
        }

        return buffer;
    }

    /// <summary>
    /// A width of whole tiles that fits the cache at this depth, and gives each thread as many panels.
    /// </summary>
    public static int Width(int columns, int depth, int threads, TileKernel kernel)
    {
        var tiles = Math.Max(1, Count(columns, kernel.Width));
        var mostTiles = Math.Max(1, Entries / Math.Max(depth, Depth / 2) / kernel.Width);
        var panels = Count(Count(tiles, mostTiles), threads) * threads;
        return Count(tiles, panels) * kernel.Width;
    }

    /// <summary>
    /// The rows of the result that are worked at once. Their slivers stay in the second-level cache while each strip of
    /// the panel passes through the first.
    /// </summary>
    public static int Band(int depth, TileKernel kernel) =>
        Math.Clamp(BandRows * Depth / Math.Max(1, depth) / kernel.Height * kernel.Height, kernel.Height, BandRows);

    public static int Count(int length, int width) => (length + width - 1) / width;
}
