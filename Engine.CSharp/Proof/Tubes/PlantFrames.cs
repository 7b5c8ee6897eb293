using MathNet.Numerics.LinearAlgebra;
using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Model;
using Obsynth.Proof.Witnesses;

namespace Obsynth.Proof.Tubes;

/// <summary>
/// Ellipsoids around where the plant was seen during each piece, and frames that leave room around them.
/// </summary>
internal sealed class PlantFrames
{
    // A moving centre raises the degree in time of every condition, so it must shrink the ellipsoids by this much.
    private const double WorthMoving = 0.85;

    // A centre at the origin keeps the plant's symmetry, which is worth this much more radius.
    private const double WorthCentring = 1.04;

    private readonly Cloud cloud;
    private readonly int[] order;
    private readonly double[] scale;
    private readonly (Oval Oval, double[] Drift)[] fits;

    public PlantFrames(Design design, Cloud cloud, int pieces, int[] order)
    {
        (this.cloud, this.order) = (cloud, order);
        scale = [.. cloud.Radii()
            .Zip(design.Plant.Errors, (r, e) => Math.Max(r, 0.05 * design.Error.Box[e].Radius.ToDouble()))];
        (Oval Oval, double[] Drift)[] Fits(bool centred, bool moving) =>
            [.. Enumerable.Range(0, pieces).Select(k => Fit([.. cloud.During(k, pieces)], centred, moving))];
        double Size((Oval Oval, double[] Drift)[] fits) =>
            Math.Exp(fits.Average(fit => fit.Oval.Grown(1, scale.Select(s => 0.02 * s)).LogVolume) / order.Length);

        var (centred, still, moving) = (Fits(true, false), Fits(false, false), Fits(false, true));
        fits = Size(moving) < WorthMoving * Size(still) ? moving
            : Size(centred) < WorthCentring * Size(still) ? centred
            : still;
    }

    /// <summary>Frames around the envelope's box; null unless that bounds every state.</summary>
    public Frame[]? AroundEnvelope(Design design)
    {
        if (design.Envelope is not { Box: var box } || !design.Plant.States.All(box.ContainsKey))
        {
            return null;
        }

        var ranges = design.Plant.States.Select(x => box[x]).ToArray();
        var oval = new Oval([.. ranges.Select(range => range.Mid.ToDouble())],
            Matrix<double>.Build.Dense(ranges.Length, ranges.Length));
        var frame = oval.Grown(1, ranges.Select(range => 1.1 * Math.Sqrt(ranges.Length) * range.Radius.ToDouble()))
            .ToFrame(order);
        return [.. fits.Select(_ => frame)];
    }

    /// <summary>The frames, with more room as time goes on, since a funnel's slack adds up.</summary>
    /// <param name="room">How much wider than the cloud the last ellipsoid is, as a fraction of it.</param>
    /// <param name="limits">The same for the range of each state that is to have limits.</param>
    public Frame[] With(double room, IReadOnlyDictionary<int, double> limits) =>
        [.. fits.Select((fit, k) =>
        {
            var share = 0.4 + 0.6 * (k + 1) / fits.Length;
            var oval = fit.Oval.Grown(1 + share * room, scale.Select(s => 0.3 * share * room * s));
            return oval.ToFrame(
                order,
                [.. fit.Drift.Select(drift => new[] { drift })],
                [.. scale.Select(
                    (_, i) => limits.TryGetValue(i, out var own) ? Limit(k, i, share * own, oval) : null)]);
        })];

    /// <summary>A range around a state's during a piece; null where it would cut little off the ellipsoid.</summary>
    private Interval? Limit(int piece, int state, double room, Oval oval)
    {
        var seen = cloud.During(piece, fits.Length).SelectMany(now => now.Points, (_, point) => point[state]).ToList();
        var (lo, hi) = (seen.Min(), seen.Max());
        var margin = room * Math.Max((hi - lo) / 2, 0.3 * scale[state]);
        if ((hi - lo) / 2 + margin > 0.88 * (oval.Radius(state) + Math.Abs(fits[piece].Drift[state])))
        {
            return null;
        }

        var digits = 3 + (int)Math.Log10(1 + Math.Max(Math.Abs(lo), Math.Abs(hi)) / margin);
        var symmetric = fits[piece].Oval.Centre[state] == 0;
        var ends = Rounding.Decimals(
            symmetric ? [-Math.Max(-lo, hi) - margin, Math.Max(-lo, hi) + margin] : [lo - margin, hi + margin], digits);
        return new(ends[0], ends[1]);
    }

    private (Oval, double[]) Fit((double Time, IReadOnlyList<double[]> Points)[] piece, bool centred, bool moving)
    {
        static double Middle(IReadOnlyList<double[]> points, int i) =>
            (points.Min(p => p[i]) + points.Max(p => p[i])) / 2;

        double[] drift =
            [.. scale.Select((_, i) => moving ? (Middle(piece[^1].Points, i) - Middle(piece[0].Points, i)) / 2 : 0)];
        double[][] points = [.. piece.SelectMany(now => now.Points, (now, point) =>
            moving ? [.. point.Select((x, i) => x - now.Time * drift[i])] : point)];
        return (Oval.Around(points, scale, centred), drift);
    }
}
