using Obsynth.Algebra;

namespace Obsynth.Model;

/// <summary>Bounds a region's variables in exact arithmetic. Proofs trust these bounds.</summary>
internal static class BoundingBox
{
    public static Dictionary<Variable, Interval> Of(Region region)
    {
        var box = region.Fixed.ToDictionary(entry => entry.Key, entry => entry.Value.Enclose());
        foreach (var margin in region.Margins)
        {
            foreach (var (variable, range) in Ellipsoid(margin))
            {
                box[variable] = box.TryGetValue(variable, out var known) ? known.Intersect(range) ?? known : range;
            }
        }

        return box;
    }

    /// <summary>The extent of c + b·x − xᵀAx ≥ 0 where A is positive definite; nothing otherwise.</summary>
    private static IEnumerable<(Variable, Interval)> Ellipsoid(IntervalPolynomial margin)
    {
        if (margin.Mid.Degree != 2 || margin.Radius.Degree > 2)
        {
            return [];
        }

        // |x| and |xy| are at most 1 + x² + y², so adding these terms covers the doubt in the coefficients.
        var p = margin.Mid + Polynomial.Sum(margin.Radius.Terms.Select(term =>
            term.Coefficient * (1 + Polynomial.Sum(term.Monomial.Factors.Select(f => (Polynomial)Monomial.Of(f.Variable, 2))))));
        var x = p.Variables;
        var a = x.Select(u => x.Select(v => -p.Derivative(u).Derivative(v).ConstantTerm / 2).ToArray()).ToArray();
        if (RationalMatrix.InvertDefinite(a) is not { } inverse)
        {
            return [];
        }

        var b = x.Select(u => p[Monomial.Of(u)] / 2).ToArray();
        Rational Dot(Rational[] row) => row.Zip(b, (s, t) => s * t).Aggregate((s, t) => s + t);
        var centre = Array.ConvertAll(inverse, Dot);
        var height = Rational.Max(0, p.ConstantTerm + Dot(centre));
        return x.Select((u, i) => (u, Interval.Around(centre[i], Elementary.Sqrt((Interval)(height * inverse[i][i])).Hi)));
    }
}
