using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>L, as a search sees it. Gains are arrays of all their entries, in the user's units.</summary>
internal sealed class GainSpace(Design design)
{
    public Shape Shape { get; } = new(design.Gains);

    /// <summary>The gain itself if it is in L, or else one nearby that is.</summary>
    public double[] Inside(IReadOnlyList<double> gain) => Shape.ToUser(Repair(Shape.ToUnit(gain)));

    /// <summary>The same, in unit coordinates.</summary>
    public double[] Repair(double[] unit) => Shape.Project(unit, Shape.Middle);

    /// <summary>From 0 to 1, against the largest entries that L allows.</summary>
    public double Size(double[] gain) => Math.Sqrt(Shape.Free.Select((entry, i) =>
        Math.Pow(gain[entry] / (Math.Abs(Centre[entry]) + Shape.Radii[i]), 2) / Shape.Dimension).Sum());

    /// <summary>
    /// Gains all over L: inside it, on its edge, and drawn in toward zero, since L may be far too wide.
    /// </summary>
    public IEnumerable<double[]> Spread(int count, int seed)
    {
        var random = new Random(seed);
        return Shape.Sample(count, seed).Points.Select((unit, k) => (k % 4) switch
        {
            0 => Shape.ToUser(Repair(Points.Between(Shape.Middle, unit, 2))),
            1 => Inside([.. Shape.ToUser(unit).Select(entry => entry * Math.Pow(10, -2.5 * random.NextDouble()))]),
            _ => Shape.ToUser(unit),
        });
    }

    /// <summary>The gain with zeros for the free entries that are next to nothing beside the others.</summary>
    public double[] WithoutSpecks(double[] gain) => Inside([.. gain.Select((entry, k) =>
        Array.IndexOf(Shape.Free, k) is >= 0 and var i && Math.Abs(entry) < 2e-3 * Size(gain) * Shape.Radii[i]
            ? 0
            : entry)]);

    /// <summary>
    /// The gain to so many significant digits, moved inward until it is in L exactly as it is printed.
    /// </summary>
    public Gain Rounded(double[] gain, int digits)
    {
        var unit = Shape.ToUnit(gain);
        for (var inward = 0.0; ; inward = Math.Min(1, Math.Max(Math.Pow(10, -digits - 1), 1.5 * inward)))
        {
            var entries = Shape.ToUser(Points.Between(unit, Shape.Middle, inward));
            foreach (var (i, entry) in Shape.Free.Index())
            {
                entries[entry] = Math.Abs(entries[entry]) < 1e-12 * Shape.Radii[i] ? 0
                    : Rational.FromDecimal(entries[entry], digits).ToDouble();
            }

            var rounded = new Gain(design.Plant, entries);
            if (GainCheck.Broken(design.Gains, rounded) is null || (inward >= 1 && digits >= 15))
            {
                return rounded;
            }

            if (inward > 0.002 && digits < 15)
            {
                return Rounded(gain, digits + 1);
            }
        }
    }

    private double[] Centre => field ??= Shape.ToUser(new double[Shape.Dimension]);
}
