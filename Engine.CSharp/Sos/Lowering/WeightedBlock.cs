using Obsynth.Algebra;

namespace Obsynth.Sos.Lowering;

/// <summary>One Gram block of an identity.</summary>
/// <param name="Term">The term of the constraint that it belongs to.</param>
/// <param name="Members">The place of each of its monomials in that term's basis.</param>
/// <param name="WeightMonomials">The monomials of its weight.</param>
/// <param name="Weight">Their coefficients, of which the largest has magnitude 1.</param>
/// <param name="Scale">The term's weight over this one.</param>
/// <param name="Shape">Where its entries go.</param>
internal sealed record WeightedBlock(
    int Term, int[] Members, Monomial[] WeightMonomials, double[] Weight, double Scale, BlockShape Shape)
{
    /// <summary>Visits (row of the support, i, j, coefficient) for every i ≤ j and every term of the weight.</summary>
    public void ForEachEntry(Action<int, int, int, double> visit)
    {
        for (int i = 0, pair = 0; i < Members.Length; i++)
        {
            for (var j = i; j < Members.Length; j++, pair++)
            {
                for (var k = 0; k < Weight.Length; k++)
                {
                    visit(Shape.Rows[k][Shape.Pairs[pair]], i, j, Weight[k]);
                }
            }
        }
    }
}
