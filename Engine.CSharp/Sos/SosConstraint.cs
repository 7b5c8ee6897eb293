using Obsynth.Algebra;

namespace Obsynth.Sos;

/// <summary>A known polynomial times an unknown sum of squares.</summary>
/// <param name="Weight">The known polynomial.</param>
/// <param name="Basis">The monomials of the polynomials that are squared.</param>
public sealed record WeightedSquares(Polynomial Weight, IReadOnlyList<Monomial> Basis);

/// <summary>The requirement that a polynomial is a sum of weighted sums of squares.</summary>
public sealed class SosConstraint
{
    internal SosConstraint(int index, DecisionPolynomial polynomial, IReadOnlyList<WeightedSquares> terms)
    {
        (Index, Polynomial, Terms) = (index, polynomial, terms);
        Weights = [.. terms.Select(term => (DecisionPolynomial)term.Weight)];
    }

    /// <summary>The polynomial, less any multiples of equalities.</summary>
    public DecisionPolynomial Polynomial { get; }

    /// <summary>The terms that it is the sum of.</summary>
    public IReadOnlyList<WeightedSquares> Terms { get; }

    internal int Index { get; }

    /// <summary>Each term's weight, in floating point.</summary>
    internal DecisionPolynomial[] Weights { get; }
}
