using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Proof.Witnesses;
using Obsynth.Sos;

namespace Obsynth.Proof.Funnels;

/// <summary>
/// The programme for a funnel: it falls along the motions, steps down between pieces, and is at least 1 at some exits.
/// The caller adds what it wants of the funnel's start.
/// </summary>
internal sealed class FunnelProgram
{
    private readonly int order;
    private readonly DecisionPolynomial[] values;
    private readonly List<(string Name, Inequality Inequality)> inequalities = [];

    /// <param name="flow">The tube and its dynamics.</param>
    /// <param name="exits">The exits to answer for.</param>
    /// <param name="monomials">The monomials of each piece's value.</param>
    /// <param name="tubeOutflow">
    /// Whether an ellipsoid's wall counts only where the flow is outward, as the bound's do.
    /// </param>
    public FunnelProgram(
        SearchFlow flow, IReadOnlyList<Exit> exits, IReadOnlyList<Monomial> monomials, bool tubeOutflow)
    {
        var (tube, count) = (flow.Tube, exits.Max(exit => exit.Piece) + 1);
        order = flow.Order;
        values = [.. Enumerable.Range(0, count).Select(_ => Witnesses.Program.NewPolynomial(monomials))];
        for (var k = 0; k < count; k++)
        {
            // The same polynomial as the checker's, but in floating point, which is much quicker to form.
            Require(tube.Fall(k, flow.Rates), -values[k].LieDerivative(flow.Rates(k, values[k].Variables)));
            if (k + 1 < count && tube.Step(k) is var step)
            {
                Require(step, Apply(step));
            }
        }

        foreach (var exit in exits)
        {
            var height = flow.Height(exit, tubeOutflow || exit.Kind is ExitKind.Bound or ExitKind.Limit);
            Require(height, Apply(height) - 1.0);
        }
    }

    public WitnessProgram Witnesses { get; } = new();

    public DecisionPolynomial Apply(Requirement requirement) =>
        DecisionPolynomial.Sum(requirement.Terms.Select(term => values[term.Piece].Map(m => term.Map(m))));

    /// <summary>A level that the checker should grant the funnel, with room for rounding.</summary>
    public double Level(SosSolution solution) =>
        1 - 2e-4 - 2.5 * inequalities.Sum(named => named.Inequality.Remainder(solution));

    public Polynomial Value(SosSolution solution, int piece) =>
        Rounding.Polynomial(solution.Coefficients(values[piece]));

    /// <summary>The funnel, with every witness but that of its start.</summary>
    public Funnel Read(SosSolution solution) => new(
        order,
        [.. values.Select((_, k) => Value(solution, k))],
        inequalities.ToDictionary(named => named.Name, named => named.Inequality.Witness(solution)));

    private void Require(Requirement requirement, DecisionPolynomial polynomial) =>
        inequalities.Add((requirement.Name, Witnesses.Require(polynomial, requirement.Domain)));
}
