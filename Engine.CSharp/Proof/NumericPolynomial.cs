using Obsynth.Algebra;

namespace Obsynth.Proof;

/// <summary>A polynomial made ready for many evaluations in floating point.</summary>
internal sealed class NumericPolynomial
{
    private readonly (double Coefficient, int[] Factors)[] terms;

    /// <param name="polynomial">The polynomial.</param>
    /// <param name="variables">The coordinates of the points that it will be given.</param>
    public NumericPolynomial(Polynomial polynomial, IReadOnlyList<Variable> variables)
    {
        var place = variables.Index().ToDictionary(variable => variable.Item, variable => variable.Index);
        terms = [.. polynomial.Terms.Select(term => (
            term.Coefficient.ToDouble(),
            term.Monomial.Factors.SelectMany(f => Enumerable.Repeat(place[f.Variable], f.Power)).ToArray()))];
    }

    public double At(double[] point)
    {
        var sum = 0.0;
        foreach (var (coefficient, factors) in terms)
        {
            var product = coefficient;
            foreach (var i in factors)
            {
                product *= point[i];
            }

            sum += product;
        }

        return sum;
    }
}
