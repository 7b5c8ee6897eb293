using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Proof.Tubes;

/// <summary>Which states of the plant matter to the error, and how far the plant is from linear.</summary>
/// <param name="Order">The states that the error's rates depend on, then those that drive them, then the rest.</param>
/// <param name="Count">How many are in the first two groups.</param>
/// <param name="Direct">The first group.</param>
/// <param name="SlopeDegree">The order at which the slopes are exact; the largest integer if at none.</param>
internal sealed record Relevance(int[] Order, int Count, int[] Direct, int SlopeDegree)
{
    public static Relevance Of(Plant plant)
    {
        var expansion = new Expansion();
        var terms = plant.Rates.Concat(plant.Outputs.Select(y => y.Value))
            .SelectMany(formula => expansion.Expand(formula).Monomials)
            .Distinct()
            .Select(monomial => (Formula: expansion.Restore(monomial), Degree: Degree(monomial)))
            .ToList();
        var states = Enumerable.Range(0, plant.States.Count).ToList();
        List<int> Among(IEnumerable<Variable> variables) => states.FindAll(i => variables.Contains(plant.States[i]));

        // A state drops out of the error's rates where no slope depends on it.
        var differing = plant.States.Concat(plant.Signals.Where(s => !s.IsKnown).Select(s => s.Variable));
        var order = Among([.. terms.SelectMany(term => differing.Intersect(term.Formula.Variables)
            .SelectMany(variable => term.Formula.Derivative(variable).Variables))]);
        int[] direct = [.. order];
        for (var k = 0; k < order.Count; k++)
        {
            order.AddRange([.. Among(plant.Rates[order[k]].Variables).Except(order)]);
        }

        var moving = terms.FindAll(term => term.Formula.Variables.Intersect(differing).Any());
        return new(
            [.. order.Union(states)],
            order.Count,
            direct,
            moving.Select(term => term.Degree - 1).Append(0).Max());

        int Degree(Monomial monomial) =>
            monomial.Factors.Any(f => expansion.Atoms.TryGetValue(f.Variable, out var atom) && !atom.IsConstant)
                ? int.MaxValue
                : monomial.Where(variable => !expansion.Atoms.ContainsKey(variable)).Degree;
    }
}
