using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Obsynth.Algebra;
using Obsynth.Checking;

namespace Obsynth.Proof.Witnesses;

/// <summary>Turns a solver's numbers into the short exact ones of a certificate.</summary>
internal static class Rounding
{
    private const int PolynomialDigits = 12;
    private const int FactorBits = 38;

    /// <summary>Decimals with one unit in the last place, which is set by the largest of them.</summary>
    public static Rational[] Decimals(IReadOnlyList<double> values, int digits, double least = 0)
    {
        var largest = values.Select(Math.Abs).Append(least).Max();
        var places = largest == 0 ? 0 : digits - 1 - (int)Math.Floor(Math.Log10(largest));
        var unit = ((Rational)10).Pow(-places);
        return [.. values.Select(value => unit * (Rational)new BigInteger(Math.Round(value * Math.Pow(10, places))))];
    }

    public static Polynomial Polynomial(IReadOnlyDictionary<Monomial, double> coefficients)
    {
        var terms = coefficients.OrderBy(term => term.Key, Monomial.Graded).ToArray();
        var values = Decimals([.. terms.Select(term => term.Value)], PolynomialDigits, least: 1);
        return new(terms.Zip(values, (term, value) => (term.Key, value)));
    }

    /// <summary>
    /// 4^<paramref name="exponent"/> times a sum of squares, with a triangular factor for each set of monomials that
    /// it couples.
    /// </summary>
    public static IEnumerable<Multiplier> Squares(
        string constraint, IReadOnlyList<Monomial> basis, double[][] squares, int exponent)
    {
        if (squares.Length == 0 || basis.Count == 0)
        {
            yield break;
        }

        var rows = Matrix<double>.Build.DenseOfRowArrays(squares);
        var gram = rows.TransposeThisAndMultiply(rows);
        foreach (var block in Blocks(gram))
        {
            var largest = block.Max(i => gram[i, i]);
            if (largest > 1e-13)
            {
                var factor = Matrix<double>.Build
                    .Dense(
                        block.Count, block.Count, (i, j) => gram[block[i], block[j]] + (i == j ? 1e-13 * largest : 0))
                    .Cholesky().Factor;
                var shift = FactorBits - Math.ILogB(Math.Max(largest, 1e-4)) / 2;
                long[][] whole = [.. factor.ToRowArrays().Select((row, i) =>
                    Array.ConvertAll(row[..(i + 1)], entry => (long)Math.Round(Math.ScaleB(entry, shift))))];
                yield return new SquareMultiplier(
                    constraint, [.. block.Select(i => basis[i])], whole, exponent - shift);
            }
        }
    }

    /// <summary>The connected parts of a symmetric matrix's pattern.</summary>
    private static IEnumerable<List<int>> Blocks(Matrix<double> gram)
    {
        var rest = Enumerable.Range(0, gram.RowCount).ToList();
        while (rest.Count > 0)
        {
            List<int> block = [rest[0]];
            rest.RemoveAt(0);
            for (var k = 0; k < block.Count; k++)
            {
                var row = block[k];
                block.AddRange(rest.Where(j => gram[row, j] != 0));
                rest.RemoveAll(j => gram[row, j] != 0);
            }

            yield return block;
        }
    }
}
