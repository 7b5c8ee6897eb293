namespace Obsynth.Algebra;

/// <summary>Exact linear algebra on small square matrices, given as rows.</summary>
internal static class RationalMatrix
{
    /// <summary>The inverse, or null for a singular matrix.</summary>
    public static Rational[][]? Invert(IReadOnlyList<IReadOnlyList<Rational>> matrix) => Eliminate(matrix, false);

    /// <summary>The inverse of a symmetric matrix, or null unless it is positive definite.</summary>
    public static Rational[][]? InvertDefinite(IReadOnlyList<IReadOnlyList<Rational>> matrix) =>
        Eliminate(matrix, true);

    private static Rational[][]? Eliminate(IReadOnlyList<IReadOnlyList<Rational>> matrix, bool definite)
    {
        var n = matrix.Count;
        var rows = matrix
            .Select((row, i) => row.Concat(Enumerable.Range(0, n).Select(j => (Rational)(i == j ? 1 : 0))).ToArray())
            .ToArray();
        for (var k = 0; k < n; k++)
        {
            var pivot = Array.FindIndex(rows, k, row => !row[k].IsZero);
            if (pivot < 0 || (definite && rows[k][k].Sign <= 0))
            {
                return null;
            }

            var lead = Array.ConvertAll(rows[pivot], entry => entry / rows[pivot][k]);
            rows[pivot] = rows[k];
            for (var i = 0; i < n; i++)
            {
                var row = rows[i];
                rows[i] = i == k ? lead : [.. row.Select((entry, j) => entry - row[k] * lead[j])];
            }
        }

        return Array.ConvertAll(rows, row => row[n..]);
    }
}
