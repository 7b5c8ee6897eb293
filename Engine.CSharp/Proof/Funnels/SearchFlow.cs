using System.Collections.Concurrent;
using Obsynth.Algebra;
using Obsynth.Checking;

namespace Obsynth.Proof.Funnels;

/// <summary>
/// A tube's dynamics as the search takes them: in short numbers, and without terms too small to matter, such as the
/// doubt in π. The checker takes them exactly, and charges the difference to the level.
/// </summary>
internal sealed class SearchFlow(Tube tube, int order)
{
    private const int Bits = 40;

    // More doubts than this in a wall's outflow would make too many corners.
    private const int MostCorners = 4;

    private readonly ConcurrentDictionary<(int, bool, bool), Dictionary<Variable, Polynomial>> known = new();

    public Tube Tube => tube;

    public int Order => order;

    /// <exception cref="UndefinedException">The dynamics cannot be enclosed on the piece.</exception>
    public IReadOnlyDictionary<Variable, Polynomial> Rates(int piece, IEnumerable<Variable> variables) =>
        known.GetOrAdd(
            (piece, variables.Any(Scaled.IsState), variables.Any(Scaled.IsError)),
            _ => tube.Sections[piece].Rates(order, variables).ToDictionary(r => r.Key, r => Shortened(r.Value)));

    /// <summary>Whether the rates of these variables can be enclosed on every piece.</summary>
    public bool IsDefined(IReadOnlyList<Variable> variables, Workshop workshop) =>
        Undefined([.. Enumerable.Range(0, tube.Sections.Count)], variables, workshop).Count == 0;

    /// <summary>Those of some pieces on which they cannot.</summary>
    public List<int> Undefined(IReadOnlyList<int> pieces, IReadOnlyList<Variable> variables, Workshop workshop)
    {
        var defined = workshop.Map(pieces, (piece, _) => IsDefined(piece, variables));
        return [.. pieces.Where((_, i) => !defined[i])];
    }

    /// <summary>Every monomial in the rates of these variables, on any piece.</summary>
    public HashSet<Monomial> Support(IReadOnlyList<Variable> variables) =>
        [.. Enumerable.Range(0, tube.Sections.Count)
            .Select(k => Rates(k, variables))
            .SelectMany(rates => variables.SelectMany(z => rates[z].Monomials))];

    /// <summary>The requirement at an exit. Where a wall's outflow is left out, it covers the whole wall.</summary>
    public Requirement Height(Exit exit, bool withOutflow)
    {
        var height = exit.Height(Rates);
        return height with
        {
            Domain = new(height.Domain.Constraints.Where(c =>
                c.Name != Tube.Outflow || (withOutflow && c.Margin.Variables.Count(Scaled.Jumps) <= MostCorners))),
        };
    }

    private bool IsDefined(int piece, IReadOnlyList<Variable> variables)
    {
        try
        {
            Rates(piece, variables);
            return true;
        }
        catch (UndefinedException)
        {
            return false;
        }
    }

    private static Polynomial Shortened(Polynomial rate) =>
        new(rate.Terms.Where(term => term.Coefficient.Magnitude > 6 - Bits)
            .Select(term => (term.Monomial, Rational.Dyadic(term.Coefficient.Floor(Bits), -Bits))));
}
