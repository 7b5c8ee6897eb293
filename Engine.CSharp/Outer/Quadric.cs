using Obsynth.Algebra;

namespace Obsynth.Outer;

/// <summary>Recognises a condition that describes an ellipsoid, or an interval.</summary>
internal static class Quadric
{
    /// <summary>
    /// The affine map that takes the unit ball onto the set where a margin is not negative; null if that is no
    /// ellipsoid.
    /// </summary>
    public static Dictionary<Variable, Polynomial>? Of(Polynomial margin)
    {
        if (margin.Degree != 2)
        {
            return null;
        }

        // Completing the square in each variable in turn leaves h − Σ aᵢ (zᵢ − cᵢ)², with cᵢ in later variables only.
        var squares = new List<(Variable Variable, Rational Weight, Polynomial Centre)>();
        foreach (var z in margin.Variables)
        {
            var weight = -margin[Monomial.Of(z, 2)];
            if (weight.Sign <= 0)
            {
                return null;
            }

            squares.Add((z, weight, margin.Derivative(z).At(z, 0) / (2 * weight)));
            margin = margin.At(z, squares[^1].Centre);
        }

        var map = new Dictionary<Variable, Polynomial>();
        foreach (var (z, weight, centre) in Enumerable.Reverse(squares))
        {
            var radius = Math.Sqrt(Math.Max(0, (margin.ConstantTerm / weight).ToDouble()));
            map[z] = centre.Substitute(map) + Rational.FromDouble(radius) * (Polynomial)z;
        }

        return map;
    }
}
