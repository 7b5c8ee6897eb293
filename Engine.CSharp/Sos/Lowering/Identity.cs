using Obsynth.Algebra;
using Obsynth.Solvers;

namespace Obsynth.Sos.Lowering;

/// <summary>
/// A constraint as equations that are independent in its Gram blocks. What the blocks cannot reach becomes conditions
/// on the unknowns alone.
/// </summary>
internal sealed class Identity
{
    // A block of this order has tens of millions of products to list, and at least a hundred thousand equations.
    private const int LargestBlock = 6000;

    public Identity(SosConstraint constraint, SignSymmetry symmetry)
    {
        var (parts, weights, bases) = (new List<Part>(), new List<Monomial[]>(), new List<Monomial[]>());
        foreach (var (term, weight) in constraint.Weights.Index().Where(weight => weight.Item.Terms.Count > 0))
        {
            var basis = constraint.Terms[term].Basis;
            Monomial[] monomials = [.. weight.Support.Order(Monomial.Graded)];
            var scale = weight.Terms.Values.Max(form => Math.Abs(form.Constant));
            var values = Array.ConvertAll(monomials, monomial => weight.Terms[monomial].Constant / scale);
            foreach (var members in Split(basis, symmetry))
            {
                parts.Add(new(term, [.. members], values, scale));
                weights.Add(monomials);
                bases.Add([.. members.Select(i => basis[i])]);
            }
        }

        if (bases.Find(basis => basis.Length > LargestBlock) is { } large)
        {
            throw new ProgramTooLargeException(FormattableString.Invariant(
                $"a Gram matrix has order {large.Length:N0}, and the limit is {LargestBlock:N0}"));
        }

        Region = new(constraint.Weights);
        Shape = Shape.Of([.. weights], [.. bases]);
        Blocks = [.. parts.Select((part, s) =>
            new WeightedBlock(part.Term, part.Members, weights[s], part.Weight, part.Scale, Shape.Blocks[s]))];
        Coefficients = new LinearForm[Shape.Support.Length];
        Array.Fill(Coefficients, LinearForm.Zero);
        foreach (var (monomial, form) in constraint.Polynomial.Terms)
        {
            if (Shape.RowOf.TryGetValue(monomial, out var row))
            {
                Coefficients[row] = form;
            }
            else if (symmetry.ClassOf(monomial) == 0)
            {
                Conditions.Add(form);
            }
        }

        Dependent = Shape.Tied.Length == 0 ? [] : DependentRow.Find(Shape, Blocks);
        Conditions.AddRange(Dependent.Select(row => row.Condition(Coefficients)));
    }

    public Shape Shape { get; }

    public SampleRegion Region { get; }

    public WeightedBlock[] Blocks { get; }

    /// <summary>The polynomial's coefficient on each row of the support.</summary>
    public LinearForm[] Coefficients { get; }

    /// <summary>The rows whose equation follows from the others and the conditions.</summary>
    public List<DependentRow> Dependent { get; }

    /// <summary>Forms that must be zero.</summary>
    public List<LinearForm> Conditions { get; } = [];

    public int Equations => Shape.Support.Length - Dependent.Count;

    /// <summary>The rows that have an equation.</summary>
    public int[] Rows => [.. Enumerable.Range(0, Coefficients.Length).Except(Dependent.Select(row => row.Row))];

    private static List<List<int>> Split(IReadOnlyList<Monomial> basis, SignSymmetry symmetry)
    {
        var (classes, members) = (new List<ulong>(), new List<List<int>>());
        for (var i = 0; i < basis.Count; i++)
        {
            var kind = symmetry.ClassOf(basis[i]);
            if (!classes.Contains(kind))
            {
                classes.Add(kind);
                members.Add([]);
            }

            members[classes.IndexOf(kind)].Add(i);
        }

        return members;
    }

    private sealed record Part(int Term, int[] Members, double[] Weight, double Scale);
}
