using System.Numerics;
using Obsynth.Algebra;
using Obsynth.Checking;

namespace Obsynth.Proof.Funnels;

/// <summary>
/// The changes of sign that leave a funnel's conditions as they are. The mean of a funnel over them is a funnel too, so
/// nothing is lost by using only the monomials that they keep. Those are the monomials whose parities lie in the span,
/// modulo 2, of the parities in the conditions.
/// </summary>
internal sealed class Symmetry
{
    private readonly Dictionary<Variable, int> places = [];
    private readonly List<BigInteger> span = [];

    /// <param name="flow">The dynamics.</param>
    /// <param name="variables">The coordinates that the funnel may use, besides time.</param>
    /// <param name="exits">The exits that it answers for.</param>
    /// <param name="depth">Its start.</param>
    public Symmetry(SearchFlow flow, IReadOnlyList<Variable> variables, IEnumerable<Exit> exits, Requirement depth)
    {
        var pieces = Enumerable.Range(0, flow.Tube.Sections.Count).ToList();
        var changes = pieces.SkipLast(1).Select(flow.Tube.Step).Append(depth).ToList();
        var domains = changes.Concat(exits.Select(exit => flow.Height(exit, withOutflow: false))).Select(r => r.Domain);
        var images = variables.SelectMany(z => pieces.Select(k => flow.Rates(k, variables)[z])
            .Concat(changes.Select(change => change.Terms[^1].Map(z)))
            .SelectMany(image => image.Monomials, (_, monomial) => monomial * Monomial.Of(z)));
        var margins = domains.SelectMany(domain => domain.Constraints).SelectMany(c => c.Margin.Monomials);
        foreach (var monomial in images.Concat(margins).Append(Monomial.Of(Scaled.Time)).Distinct())
        {
            if (Reduced(monomial) is { IsZero: false } parity)
            {
                span.Add(parity);
            }
        }
    }

    public bool Keeps(Monomial monomial) => Reduced(monomial).IsZero;

    private BigInteger Reduced(Monomial monomial)
    {
        var parity = BigInteger.Zero;
        foreach (var (variable, power) in monomial.Factors)
        {
            places.TryAdd(variable, places.Count);
            parity |= (BigInteger)(power % 2) << places[variable];
        }

        return span.Aggregate(parity, (rest, member) => BigInteger.Min(rest, rest ^ member));
    }
}
