using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Proof.Witnesses;
using Obsynth.Sos;

namespace Obsynth.Proof.Search;

/// <summary>
/// A polynomial in the error alone that is at least a funnel at its start, for every start of the plant.
/// </summary>
/// <param name="Polynomial">In the first frame's coordinates.</param>
/// <param name="Witness">That it is.</param>
/// <param name="Level">An error is safe where the polynomial is below this.</param>
/// <param name="Gauges">
/// At each probe, how far the polynomial is on its way from the origin's value to the level.
/// </param>
internal sealed record Cover(Polynomial Polynomial, Witness Witness, double Level, double[] Gauges)
{
    /// <summary>Asks a programme for the cover with the least weighted mean over the probes.</summary>
    /// <returns>The unknown cover, and how to read it from a solution and the funnel's level.</returns>
    public static (DecisionPolynomial Unknown, Func<SosSolution, double, Cover?> Read) Seek(
        Stage stage, WitnessProgram program, DecisionPolynomial depth, IReadOnlyList<Monomial> monomials,
        double[] weights)
    {
        var unknown = program.Program.NewPolynomial(monomials);
        var above = program.Require(unknown + depth, stage.Depth.Domain);
        var total = weights.Sum();
        var means = monomials.ToDictionary(m => m, m => stage.AtProbes(m).Zip(weights, (v, w) => v * w).Sum() / total);
        program.Program.Minimize(unknown.Apply(monomial => means[monomial]));
        return (unknown, Read);

        Cover? Read(SosSolution solution, double funnelLevel)
        {
            var polynomial = Rounding.Polynomial(solution.Coefficients(unknown));
            var (origin, level) = (polynomial.ConstantTerm.ToDouble(), funnelLevel - 2 * above.Remainder(solution));
            return level - origin > 0.01
                ? new(
                    polynomial,
                    above.Witness(solution),
                    level,
                    Array.ConvertAll(stage.AtProbes(polynomial), value => (value - origin) / (level - origin)))
                : null;
        }
    }
}
