using Obsynth.Algebra;

namespace Obsynth.Sos;

/// <summary>The points at which some polynomials are not negative, and others are zero.</summary>
/// <param name="inequalities">The polynomials that are not negative.</param>
/// <param name="equalities">The polynomials that are zero.</param>
public sealed class SemialgebraicSet(IEnumerable<Polynomial> inequalities, IEnumerable<Polynomial>? equalities = null)
{
    /// <summary>The set with no conditions.</summary>
    public static SemialgebraicSet Everywhere { get; } = new([]);

    /// <summary>The polynomials that are not negative on the set.</summary>
    public IReadOnlyList<Polynomial> Inequalities { get; } = [.. inequalities];

    /// <summary>The polynomials that are zero on the set.</summary>
    public IReadOnlyList<Polynomial> Equalities { get; } = [.. equalities ?? []];

    /// <summary>The conditions of both: the Cartesian product, where they share no variable.</summary>
    public static SemialgebraicSet operator *(SemialgebraicSet a, SemialgebraicSet b) =>
        new(a.Inequalities.Union(b.Inequalities), a.Equalities.Union(b.Equalities));

    /// <summary>A ball around the origin.</summary>
    public static SemialgebraicSet Ball(IEnumerable<Variable> variables, double radius = 1) =>
        new([((Polynomial)radius).Pow(2) - Polynomial.Sum(variables.Select(z => (Polynomial)Monomial.Of(z, 2)))]);

    /// <summary>The same interval for each variable, described by (z − lo)(hi − z) ≥ 0.</summary>
    public static SemialgebraicSet Box(IEnumerable<Variable> variables, double lo = -1, double hi = 1)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(lo, hi);
        return new(variables.Select(z => ((Polynomial)z - lo) * (hi - (Polynomial)z)));
    }
}
