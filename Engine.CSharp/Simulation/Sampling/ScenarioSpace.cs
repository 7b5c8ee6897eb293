using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>The plant starts and signals that a design allows.</summary>
internal sealed class ScenarioSpace(Design design)
{
    private const int Pieces = 16;

    public Shape Starts { get; } = new(design.Initial);

    public (double Lo, double Hi, bool IsConstant)[] Signals { get; } = [.. design.Plant.Signals.Select(signal =>
        (signal.Lo.ToDouble(), signal.Hi.ToDouble(), signal.Kind == SignalKind.UncertainConstant))];

    /// <summary>The middle of X, with each signal at its midpoint.</summary>
    public Scenario Nominal => new(Starts.ToUser(Starts.Middle), [.. Signals.Select(s => new[] { (s.Lo + s.Hi) / 2 })]);

    /// <summary>
    /// The nominal scenario, and then a mix that favours extremes. Any leading part of it is varied too.
    /// </summary>
    public Scenario[] Varied(int count, int seed)
    {
        var random = new Random(seed);
        var inside = Starts.Sample(count, seed).Points;
        var corners = new Queue<double[]>(Corners(random).Take(count / 2));
        return [Nominal, .. Enumerable.Range(1, count - 1).Select(k =>
        {
            var start = k % 4 == 0 ? inside[k]
                : k % 2 == 1 && corners.TryDequeue(out var corner) ? Starts.Project(corner, Starts.Middle)
                : Outermost(inside[k]);
            var pattern = random.Next(6);
            return new Scenario(Starts.ToUser(start), [.. Signals.Select(signal =>
                Array.ConvertAll(Levels(signal.IsConstant ? pattern / 5 : pattern, random), level =>
                    signal.Lo + (signal.Hi - signal.Lo) * (1 + level) / 2))]);
        })];
    }

    /// <summary>A signal between −1 and 1. The first two patterns are constant.</summary>
    private static double[] Levels(int pattern, Random random)
    {
        var (sign, time, period) = (random.Next(2) * 2 - 1, random.Next(1, Pieces), 1 << random.Next(1, 4));
        return pattern switch
        {
            0 or 5 => [sign],
            1 => [2 * random.NextDouble() - 1],
            2 => Switching(k => k < time),
            3 => Switching(k => (k + time) / period % 2 == 0),
            _ => Switching(_ => random.Next(2) == 0),
        };

        double[] Switching(Func<int, bool> isHigh) =>
            [.. Enumerable.Range(0, Pieces).Select(k => isHigh(k) ? sign : -sign)];
    }

    /// <summary>The corners of the box and the middles of its faces, several times if signals multiply them.</summary>
    private IEnumerable<double[]> Corners(Random random)
    {
        var n = Starts.Dimension;
        int[] order = [.. Enumerable.Range(0, 1 << Math.Min(n, 10))];
        for (var round = 0; round < (Signals.Length == 0 ? 1 : 4); round++)
        {
            random.Shuffle(order);
            foreach (var bits in order)
            {
                yield return [.. Enumerable.Range(0, n).Select(i => (i < 10 ? bits >> i & 1 : random.Next(2)) * 2 - 1)];
            }

            foreach (var face in Enumerable.Range(0, 2 * n))
            {
                yield return [.. Enumerable.Range(0, n).Select(i => i == face / 2 ? face % 2 * 2 - 1 : 0)];
            }
        }
    }

    /// <summary>A point of the boundary, in the direction of this one.</summary>
    private double[] Outermost(double[] point)
    {
        var direction = Points.Along(point, -1, Starts.Middle);
        var reach = direction.Select(Math.Abs).Append(1e-9).Max();
        return Starts.Project(Points.Along(Starts.Middle, 1.2 / reach, direction), point);
    }
}
