using Obsynth.Algebra;
using Box = System.Collections.Generic.Dictionary<Obsynth.Algebra.Variable, Obsynth.Model.Bounds.Extent>;

namespace Obsynth.Model.Bounds;

/// <summary>Bounds on the points where a polynomial is at least zero, from how it falls in every direction.</summary>
internal static class Growth
{
    /// <summary>The exact extent of c + b·x − xᵀAx ≥ 0 where A is positive definite; nothing otherwise.</summary>
    public static Box OfEllipsoid(IntervalPolynomial margin, Allowance budget)
    {
        // |xy| ≤ x² + y² and |x| ≤ 1 + x², so these terms cover the doubt in irrational coefficients.
        var p = margin.Mid + new Polynomial(margin.Radius.Terms.SelectMany(term => term.Monomial.Factors
            .Select(factor => Monomial.Of(factor.Variable, 2))
            .Concat(term.Monomial.Degree < 2 ? [Monomial.One] : [])
            .Select(square => (square, term.Coefficient))));
        var x = p.Variables.Select(variable => Monomial.Of(variable)).ToArray();
        var bits = x.Length * p.Terms.Select(term => term.Coefficient.BitLength).DefaultIfEmpty().Max();
        if (p.Degree != 2 || !budget.Spend(Math.Pow(x.Length, 3) * Allowance.CostOf(bits)))
        {
            return [];
        }

        var a = Array.ConvertAll(x, u => Array.ConvertAll(x, v => -p[u * v] / (u.Equals(v) ? 1 : 2)));
        if (RationalMatrix.InvertDefinite(a) is not { } inverse)
        {
            return [];
        }

        Rational Dot(Rational[] row) => row.Zip(x, (entry, u) => entry * p[u] / 2).Aggregate((s, t) => s + t);
        var centre = Array.ConvertAll(inverse, Dot);
        var height = p.ConstantTerm + Dot(centre);
        return p.Variables.Index().ToDictionary(v => v.Item, v => height.Sign < 0
            ? new Extent(1, 0)
            : Interval.Around(centre[v.Index], Elementary.Sqrt((Interval)(height * inverse[v.Index][v.Index])).Hi));
    }

    /// <summary>
    /// Bounds the variables that the box leaves unbounded, where each has a leading term −aᵢxᵢ^dᵢ with dᵢ even, and
    /// these outgrow the rest; nothing otherwise.
    /// </summary>
    /// <remarks>
    /// Let S = Σ aᵢxᵢ^dᵢ, so that |xᵢ| ≤ (S/aᵢ)^(1/dᵢ). A term x^m then grows at most as S^w, where w = Σ mᵢ/dᵢ. If no
    /// w is above 1, and the other terms sum to less than S at one level of S, they do so at every higher level.
    /// </remarks>
    public static Box OfLeadingPowers(IntervalPolynomial margin, Box box, Allowance budget)
    {
        var terms = InUnbounded(margin, box);
        var degrees = terms.Keys.SelectMany(m => m.Factors).GroupBy(factor => factor.Variable)
            .ToDictionary(group => group.Key, group => group.Max(factor => factor.Power));
        var leads = new Dictionary<Variable, Rational>();
        foreach (var (variable, degree) in degrees)
        {
            if (degree % 2 == 1 || !terms.Remove(Monomial.Of(variable, degree), out var lead) || !(lead.Hi < 0))
            {
                return [];
            }

            leads[variable] = -lead.Hi.Value;
        }

        foreach (var (monomial, coefficient) in terms.ToArray())
        {
            var shares = monomial.Factors.Select(f => new Rational(f.Power, degrees[f.Variable])).ToArray();
            var weight = shares.Aggregate(Rational.Zero, (s, t) => s + t);
            if (weight > 1 && !(monomial.IsSquare && coefficient.Hi <= 0))
            {
                return [];
            }

            // By the inequality of the means, a term of full weight gets only its largest share of S.
            terms[monomial] = weight == 1 ? coefficient * shares.Max() : coefficient;
        }

        var (best, tooLow, highEnough) = (new Box(), -2048, 2048);
        while (highEnough - tooLow > 1 && budget.Spend(100.0 * leads.Count + 10.0 * terms.Count))
        {
            var exponent = (tooLow + highEnough) / 2;
            var level = Rational.Dyadic(1, exponent);
            var reach = leads.ToDictionary(
                lead => lead.Key, lead => new Extent(0, level / lead.Value).Root(degrees[lead.Key], Extent.All));

            // A negative term counts as zero, since it may not keep pace with S.
            var rest = terms.Aggregate((Extent)Rational.Zero, (sum, term) =>
                sum + new Extent(0, 1) * term.Value * Range(term.Key, reach));
            (best, tooLow, highEnough) = rest.Hi < level ? (reach, tooLow, exponent) : (best, exponent, highEnough);
        }

        return best;
    }

    /// <summary>The terms in the unbounded variables, with the others' ranges in the coefficients.</summary>
    private static Dictionary<Monomial, Extent> InUnbounded(IntervalPolynomial margin, Box box)
    {
        bool IsBounded(Variable variable) => box.GetValueOrDefault(variable).Bounded is not null;
        return margin.Mid.Monomials.Union(margin.Radius.Monomials)
            .GroupBy(
                m => m.Where(variable => !IsBounded(variable)),
                m => (Extent)Interval.Around(margin.Mid[m], margin.Radius[m]) * Range(m.Where(IsBounded), box))
            .ToDictionary(group => group.Key, group => group.Aggregate((a, b) => a + b));
    }

    private static Extent Range(Monomial monomial, Box box) =>
        monomial.Factors.Aggregate((Extent)Rational.One, (product, f) => product * box[f.Variable].Pow(f.Power));
}
