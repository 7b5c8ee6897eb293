using System.Numerics;
using System.Runtime.CompilerServices;
using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Bounding;

/// <summary>A region in scaled variables and floating point, to test boxes against. In doubt, a box meets it.</summary>
internal sealed class Fence
{
    // Far above the rounding of an evaluation, since each side's largest coefficient is 1.
    private const double Doubt = 1e-12;

    private readonly (double Coefficient, (int Index, bool IsSquared)[] Factors)[][] sides;

    /// <param name="region">The region.</param>
    /// <param name="variables">Its variables.</param>
    /// <param name="ranges">What each stands for as it runs over [-1, 1]. Only points in this box matter.</param>
    public Fence(Region region, IReadOnlyList<Variable> variables, Interval[] ranges)
    {
        var box = variables.Zip(ranges).ToDictionary();
        var places = variables.Index().ToDictionary(v => v.Item, v => v.Index);
        var scaling = new Substitution(
            box.ToDictionary(v => v.Key, v => v.Value.Mid + v.Value.Radius * (Polynomial)v.Key));
        sides = [.. region.Conditions.SelectMany(condition => condition.Sides)
            .Select(side => scaling.Apply(side.Mid) + side.Slack(variable => box[variable]))
            .Where(side => side.Degree > 0)
            .Select(side => side / side.Terms.Max(term => term.Coefficient.Abs()))
            .Select(side => side.Terms.OrderBy(term => term.Monomial, Monomial.Graded).Select(term => (
                term.Coefficient.ToDouble(),
                term.Monomial.Factors.SelectMany(f => Enumerable.Range(0, f.Power).Chunk(2)
                    .Select(pair => (places[f.Variable], pair.Length == 2))).ToArray())).ToArray())];
    }

    /// <summary>Whether a box lies wholly outside.</summary>
    public bool Excludes(IEnumerable<double> centre, IEnumerable<double> radius) =>
        Margin([.. centre.Select(c => new Vector<double>(c))], [.. radius.Select(r => new Vector<double>(r))])
            .Hi[0] < 0;

    /// <summary>The least of the region's sides, on a box in each lane.</summary>
    public Margin Margin(Vector<double>[] centre, Vector<double>[] radius)
    {
        var least = Bounding.Margin.Widest;
        foreach (var side in sides)
        {
            var (value, sum, spread) = (Vector<double>.Zero, Vector<double>.Zero, new Vector<double>(Doubt));
            foreach (var (coefficient, factors) in side)
            {
                var (atCentre, mid, wide) =
                    (new Vector<double>(coefficient), new Vector<double>(coefficient), Vector<double>.Zero);
                foreach (var (index, isSquared) in factors)
                {
                    var (c, r) = (centre[index], radius[index]);
                    atCentre *= isSquared ? c * c : c;
                    if (isSquared)
                    {
                        var (near, far) = (Vector.Max(Vector.Abs(c) - r, Vector<double>.Zero), Vector.Abs(c) + r);
                        (c, r) = ((far * far + near * near) * 0.5, (far * far - near * near) * 0.5);
                    }

                    (mid, wide) = (mid * c, Vector.Abs(mid) * r + wide * (Vector.Abs(c) + r));
                }

                (value, sum, spread) = (value + atCentre, sum + mid, spread + wide + Vector.Abs(mid) * Doubt);
            }

            least = least.Least(new(sum - spread, value, sum + spread));
        }

        return least;
    }
}

/// <summary>
/// How far inside a region a box is, in each lane: at least, in its centre, and at most. Outside is negative.
/// </summary>
internal readonly record struct Margin(Vector<double> Lo, Vector<double> Mid, Vector<double> Hi)
{
    public static Margin Widest => new(Vector<double>.One, Vector<double>.One, Vector<double>.One);

    /// <summary>Both at once. A figure that is not a number shows nothing: neither inside, nor outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Margin Least(Margin other) => new(
        Vector.Min(Lo, other.Lo),
        Vector.Min(Mid, other.Mid),
        Vector.ConditionalSelect(Vector.LessThan(other.Hi, Hi), other.Hi, Hi));
}
