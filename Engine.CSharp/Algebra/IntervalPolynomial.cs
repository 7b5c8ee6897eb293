namespace Obsynth.Algebra;

/// <summary>
/// A polynomial whose coefficients may be irrational, such as π: each lies within its coefficient in
/// <paramref name="Radius"/> of that in <paramref name="Mid"/>. The radius is zero for rational ones.
/// </summary>
internal sealed record IntervalPolynomial(Polynomial Mid, Polynomial Radius)
{
    /// <summary>The expression multiplied out, or null where it is not a polynomial in its variables.</summary>
    public static IntervalPolynomial? From(Expression expression)
    {
        var expansion = new Expansion();
        var expanded = expansion.Expand(expression);
        var atoms = expansion.Atoms;
        if (expanded.Variables.Any(variable => atoms.TryGetValue(variable, out var atom) && !atom.IsConstant))
        {
            return null;
        }

        var terms = expanded.Terms
            .Select(term => (
                Monomial: term.Monomial.Where(variable => !atoms.ContainsKey(variable)),
                Value: (term.Monomial.Where(atoms.ContainsKey) is { Degree: > 0 } constant
                    ? expansion.Restore(constant).Enclose()
                    : 1) * term.Coefficient))
            .ToList();
        return new(
            new(terms.Select(t => (t.Monomial, t.Value.Mid))), new(terms.Select(t => (t.Monomial, t.Value.Radius))));
    }

    /// <summary>How far the true polynomial can be from <see cref="Mid"/> on a box.</summary>
    public Rational Slack(Func<Variable, Interval> rangeOf) => Radius.Range(variable => rangeOf(variable).Magnitude).Hi;
}
