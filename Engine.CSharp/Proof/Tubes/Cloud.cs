using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Proof.Tubes;

/// <summary>Simulated points at evenly spaced times. They only ever suggest the shape of a tube.</summary>
internal sealed class Cloud
{
    /// <summary>The spaces between the times. It is a multiple of every count of pieces.</summary>
    public const int Steps = 128;

    private readonly double[][][] points;

    /// <summary>The chosen part of each trajectory, for as long as it keeps to the envelope.</summary>
    public Cloud(IReadOnlyList<Trajectory> trajectories, Func<Trajectory, double[][]> part)
    {
        points = new double[Steps + 1][][];
        for (var step = 0; step <= Steps; step++)
        {
            double[][] now = [.. trajectories
                .Where(trajectory => step == 0 || step < trajectory.TimesInEnvelope)
                .Select(trajectory => part(trajectory)[step])
                .Where(point => Array.TrueForAll(point, double.IsFinite))];
            points[step] = now.Length > 0 || step == 0 ? now : points[step - 1];
        }
    }

    public IReadOnlyList<double[]> this[int step] => points[step];

    public static double[] Times(Design design) =>
        [.. Enumerable.Range(0, Steps + 1).Select(step => design.Horizon.ToDouble() * step / Steps)];

    /// <summary>Half the extent of each coordinate, over all times.</summary>
    public double[] Radii() =>
        [.. Enumerable.Range(0, points[0][0].Length).Select(i =>
            (points.Max(now => now.Max(point => point[i])) - points.Min(now => now.Min(point => point[i]))) / 2)];

    /// <summary>
    /// The points at a few times of one piece, both ends included. The piece's own time runs from -1 to 1.
    /// </summary>
    public IEnumerable<(double Time, IReadOnlyList<double[]> Points)> During(int piece, int pieces)
    {
        var length = Steps / pieces;
        return Enumerable.Range(0, 5).Select(i => i * length / 4).Distinct()
            .Select(step => (2.0 * step / length - 1, this[piece * length + step]));
    }
}
