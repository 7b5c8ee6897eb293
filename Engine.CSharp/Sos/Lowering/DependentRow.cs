namespace Obsynth.Sos.Lowering;

/// <summary>A row of a support whose coefficient, in every sum that the blocks can form, follows from others.</summary>
/// <param name="Row">The row.</param>
/// <param name="Value">Its coefficient, with independent rows in the place of unknowns.</param>
internal sealed record DependentRow(int Row, LinearForm Value)
{
    public static List<DependentRow> Find(Shape shape, WeightedBlock[] blocks)
    {
        // A relation between rows is a functional that is zero on each weight times each product.
        var (tied, system) = (shape.Tied.ToHashSet(), new Elimination(shape.Support.Length));
        foreach (var block in blocks)
        {
            for (var product = 0; product < block.Shape.Rows[0].Length; product++)
            {
                var terms = block.Shape.Rows.Select((rows, k) => (Row: rows[product], Value: block.Weight[k]));
                system.Require(LinearForm.Sum([.. terms
                    .Where(term => tied.Contains(term.Row))
                    .Select(term => new ScaledForm(term.Value, LinearForm.Of(term.Row)))]));
            }
        }

        var solved = system.Solve();
        var relations = shape.Tied.Where(row => solved[row] is null)
            .ToDictionary(row => row, _ => new List<ScaledForm>());
        foreach (var row in shape.Tied.Where(row => solved[row] is not null))
        {
            foreach (var (other, value) in solved[row]!.Unknowns.Zip(solved[row]!.Values))
            {
                relations[other].Add(new(-value, LinearForm.Of(row)));
            }
        }

        return [.. relations.Select(relation => new DependentRow(relation.Key, LinearForm.Sum(relation.Value)))];
    }

    /// <summary>The form that is zero where a polynomial with these coefficients keeps the relation.</summary>
    public LinearForm Condition(LinearForm[] coefficients) => LinearForm.Sum(
        [new(-1, coefficients[Row]), new(1, Value.Substitute(coefficients))], Elimination.Cancelled);
}
