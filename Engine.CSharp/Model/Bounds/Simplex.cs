using Obsynth.Algebra;

namespace Obsynth.Model.Bounds;

/// <summary>Finds the best bound that linear inequalities put on a variable, by the exact simplex method.</summary>
internal static class Simplex
{
    /// <summary>
    /// A sum of the faces with positive weights, which is therefore at least zero wherever they all are. If the faces
    /// allow, it is c − <paramref name="direction"/> with the least c, or a negative constant.
    /// </summary>
    public static Polynomial Combine(IReadOnlyList<Polynomial> faces, Polynomial direction, Allowance budget)
    {
        // A row for each variable says that its coefficient in the sum is minus that in the direction.
        var monomials = faces.Append(direction).SelectMany(p => p.Monomials).Where(m => m.Degree == 1).Distinct();
        var rows = monomials.Select(m => (Rational[])
            [.. faces.Append(-direction).Select(p => direction[m].Sign > 0 ? -p[m] : p[m])]).ToList();
        var basis = Enumerable.Range(-rows.Count, rows.Count).ToArray();

        // Two rows of costs: first what is missing from those equations, then c.
        var columns = Enumerable.Range(0, faces.Count + 1).ToArray();
        rows.Add(Array.ConvertAll(columns, j => rows.Aggregate(Rational.Zero, (sum, row) => sum - row[j])));
        rows.Add([.. faces.Select(face => face.ConstantTerm), 0]);
        Polynomial Sum(Func<Rational[], Rational> weight) => Polynomial.Sum(basis.Select((j, i) =>
            j >= 0 && weight(rows[i]) is { Sign: > 0 } w ? faces[j] * w : Polynomial.Zero));

        // Bland's rule, which cannot cycle.
        while (budget.Spend(rows.Sum(row => row.Sum(entry => Allowance.CostOf(entry.BitLength))))
            && Array.FindIndex(columns, 0, faces.Count, j => Improves(rows[^2][j], rows[^1][j])) is >= 0 and var enters)
        {
            var leaves = Enumerable.Range(0, basis.Length).Where(i => rows[i][enters].Sign > 0)
                .OrderBy(i => (rows[i][^1] / rows[i][enters], basis[i])).FirstOrDefault(-1);
            if (leaves < 0)
            {
                return faces[enters] + Sum(row => -row[enters]);
            }

            var pivot = Array.ConvertAll(rows[leaves], entry => entry / rows[leaves][enters]);
            rows = [.. rows.Select((row, i) => i == leaves ? pivot
                : row[enters].IsZero ? row
                : Array.ConvertAll(columns, j => row[j] - row[enters] * pivot[j]))];
            basis[leaves] = enters;
        }

        return Sum(row => row[^1]);
    }

    private static bool Improves(Rational first, Rational second) => (first.IsZero ? second : first).Sign < 0;
}
