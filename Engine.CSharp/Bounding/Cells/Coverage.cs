namespace Obsynth.Bounding;

/// <summary>A gain, in its cell's coordinates, and the places of the sampled errors that seem good there.</summary>
internal sealed record HotSpot(double[] Place, int[] Errors);

/// <summary>
/// Bounds how many sampled errors a cell's sieves leave at any one gain. It cuts the cell into patches, which needs no
/// new funnel, and counts on each the errors that are not refuted all over it.
/// </summary>
internal sealed class Coverage
{
    private const int MostCuts = 96, LeastCuts = 16, ErrorsInCuts = 64_000;

    private readonly Problem problem;
    private readonly Box cell;
    private readonly int size;
    private readonly IReadOnlyList<Sieve> sieves;
    private readonly List<Patch> patches;
    private readonly CancellationToken cancellation;
    private int cuts;

    /// <param name="problem">The design.</param>
    /// <param name="cell">The cell.</param>
    /// <param name="size">How many of the sampled errors to count.</param>
    /// <param name="sieves">The cell's sieves, a list that may grow.</param>
    /// <param name="cancellation">Stops any call, which then throws.</param>
    public Coverage(Problem problem, Box cell, int size, IReadOnlyList<Sieve> sieves, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        (this.problem, this.cell, this.size, this.sieves) = (problem, cell, size, sieves);
        patches = [new(
            Box.Unit(cell.Lo.Length), [.. Enumerable.Range(0, size).Select(i => new Survivor(i, 0, false))], 0)];
    }

    /// <summary>The patch with the most errors left; null if the cell holds no gain of L.</summary>
    private Patch? Top => patches.MaxBy(patch => patch.Left.Length);

    /// <summary>The middle of the patch with the most errors left.</summary>
    public HotSpot? Peak => Top is { } top ? Spot(top) : null;

    /// <summary>The ceiling of a box in the cell's coordinates; null if it holds no gain of L.</summary>
    public double? Ceiling(Box box) =>
        problem.MeetsGains(cell.At(box))
            && patches.Where(patch => patch.Box.Overlaps(box)).Max(patch => (int?)patch.Left.Length) is { } most
            ? problem.Share(most, size)
            : null;

    /// <summary>The axis along which the forecasts change most over a box.</summary>
    public int Axis(Box box) => Enumerable.Range(0, box.Lo.Length)
        .MaxBy(axis => (box.Hi[axis] - box.Lo[axis])
            * (0.05 + sieves.Select(sieve => sieve.Sensitivity[axis]).DefaultIfEmpty().Average()));

    /// <summary>
    /// Cuts the fullest patch until none has more than <paramref name="most"/> errors left, or the cuts are used up. It
    /// stops at a gain of L where more than <paramref name="hot"/> seem good, since that calls for another witness.
    /// </summary>
    public HotSpot? Refine(int most, int hot)
    {
        while (Top is { } top && top.Left.Length > most)
        {
            if (top.Sieves < sieves.Count)
            {
                patches[patches.IndexOf(top)] = Sifted(top, top.Box, again: false);
            }
            else if (Spot(top) is var spot && spot.Errors.Length > hot
                && (sieves.Count == 0 || problem.MeetsGains(cell.At(new Box(spot.Place, spot.Place)))))
            {
                return spot;
            }
            else if (sieves.Count > 0 && cell.Lo.Length > 0 && CutPays(most))
            {
                patches.Remove(top);
                patches.AddRange(top.Box.Halves(Axis(top.Box)).Where(half => problem.MeetsGains(cell.At(half)))
                    .Select(half => Sifted(top, half, again: true)));
            }
            else
            {
                break;
            }
        }

        return null;
    }

    /// <summary>
    /// How many errors are left at the very middle of the fullest patch, where only the funnels' slack counts.
    /// </summary>
    public int LeftAtPeak() =>
        Top is { } top ? Sifted(top, new(top.Box.Middle, top.Box.Middle), again: true).Left.Length : 0;

    /// <summary>
    /// Counts a cut, and now and then makes sure that it is not the funnels' slack that is in the way.
    /// </summary>
    private bool CutPays(int most) =>
        ++cuts <= Math.Clamp(ErrorsInCuts / size, LeastCuts, MostCuts)
            && (cuts % LeastCuts != 8 || LeftAtPeak() <= most);

    private static HotSpot Spot(Patch patch) =>
        new(patch.Box.Middle, [.. patch.Left.Where(s => !s.IsDoubted).Select(s => s.Error)]);

    /// <summary>
    /// A patch's errors on a box in it, under the sieves that are new to it, and if asked the others too.
    /// </summary>
    private Patch Sifted(Patch patch, Box box, bool again)
    {
        var fresh = (1 << sieves.Count) - (1 << patch.Sieves);
        var left = Array.ConvertAll(patch.Left, s => new Survivor(s.Error, s.Open | fresh, s.IsDoubted && !again));
        for (var k = again ? 0 : patch.Sieves; k < sieves.Count; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            var bit = 1 << k;
            var rulings = sieves[k].Judge(box, [.. left.Where(s => (s.Open & bit) != 0).Select(s => s.Error)]);
            var (kept, next) = (0, 0);
            foreach (var (error, open, isDoubted) in left)
            {
                var ruling = (open & bit) != 0 ? rulings[next++] : Ruling.Passed;
                if (ruling != Ruling.Refuted)
                {
                    left[kept++] = new(
                        error, ruling == Ruling.Passed ? open & ~bit : open, isDoubted || ruling == Ruling.Doubted);
                }
            }

            Array.Resize(ref left, kept);
        }

        return new(box, left, sieves.Count);
    }

    /// <param name="Error">Its place in the sample.</param>
    /// <param name="Open">A bit for each sieve that may refute it on a smaller box.</param>
    /// <param name="IsDoubted">Whether it seems bad in the middle of the box.</param>
    private readonly record struct Survivor(int Error, int Open, bool IsDoubted);

    /// <param name="Box">In the cell's own coordinates.</param>
    /// <param name="Left">The errors that are not refuted.</param>
    /// <param name="Sieves">How many of the sieves have been applied.</param>
    private sealed record Patch(Box Box, Survivor[] Left, int Sieves);
}
