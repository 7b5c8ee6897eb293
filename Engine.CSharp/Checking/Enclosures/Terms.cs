using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Checking.Enclosures;

/// <summary>
/// The plant's rates and outputs as a sum of scalar formulas, each times a constant column (rates first). A term that
/// enters several equations is then enclosed once, and stays correlated between them. Formulas are per unit of the
/// horizon.
/// </summary>
internal sealed class Terms
{
    public Terms(Design design)
    {
        var expansion = new Expansion();
        var rows = design.Plant.Rates.Concat(design.Plant.Outputs.Select(y => y.Value))
            .Select(expansion.Expand).ToArray();
        Groups = [.. rows.SelectMany(row => row.Monomials).Distinct()
            .Select(monomial => (Monomial: monomial, Lead: rows.Select(row => row[monomial]).First(c => !c.IsZero)))
            .Select(t => (t.Monomial, t.Lead, Column: Array.ConvertAll(rows, row => row[t.Monomial] / t.Lead)))
            .GroupBy(t => string.Join(' ', t.Column))
            .OrderBy(group => group.Key, StringComparer.Ordinal)
            .Select(group => (
                design.Horizon * expansion.Restore(new Polynomial(group.Select(t => (t.Monomial, t.Lead)))),
                group.First().Column))];
        Atoms = [.. expansion.Atoms.Values];
    }

    public IReadOnlyList<(Expression Formula, Rational[] Column)> Groups { get; }

    /// <summary>Every part that is not polynomial. Each must be defined, even where it cancels.</summary>
    public IReadOnlyList<Expression> Atoms { get; }
}
