using Obsynth.Algebra;

namespace Obsynth.Sos.Lowering;

/// <summary>Where the entries of one Gram block go among the monomials of its identity.</summary>
/// <param name="Basis">The block's monomials.</param>
/// <param name="Pairs">For each entry of the upper triangle, row by row, the number of its product.</param>
/// <param name="Rows">For each monomial of the weight, and each product, the place of theirs in the support.</param>
internal sealed record BlockShape(Monomial[] Basis, int[] Pairs, int[][] Rows);

/// <summary>The monomials that some weighted sums of squares can reach. No coefficient has a part in it.</summary>
internal sealed class Shape
{
    private static readonly MonomialCache<Shape> Cache =
        new(shape => 200.0 * shape.Support.Length + shape.Blocks.Sum(block => 4.0 * block.Pairs.Length));

    private Shape(Monomial[][] weights, Monomial[][] bases)
    {
        var products = Array.ConvertAll(bases, Products);
        var shifted = products.Select((block, s) => Array.ConvertAll(
            weights[s], factor => Array.ConvertAll(block.Distinct, product => factor * product))).ToArray();
        Support = [.. shifted.SelectMany(lists => lists).SelectMany(list => list).Distinct().Order(Monomial.Graded)];
        foreach (var monomial in Support)
        {
            RowOf[monomial] = RowOf.Count;
        }

        Blocks = [.. bases.Select((basis, s) => new BlockShape(
            basis, products[s].Pairs, Array.ConvertAll(shifted[s], list => Array.ConvertAll(list, m => RowOf[m]))))];
        var free = Blocks.Where(block => block.Rows.Length == 1).SelectMany(block => block.Rows[0]);
        Tied = [.. Enumerable.Range(0, Support.Length).Except(free)];
    }

    /// <summary>The monomials, lowest degree first.</summary>
    public Monomial[] Support { get; }

    public Dictionary<Monomial, int> RowOf { get; } = [];

    public BlockShape[] Blocks { get; }

    /// <summary>The rows that only weights of several terms reach, and which may so depend on each other.</summary>
    public int[] Tied { get; }

    /// <summary>For blocks with these monomials in their weights and bases.</summary>
    public static Shape Of(Monomial[][] weights, Monomial[][] bases) =>
        Cache.GetOrAdd([.. weights, .. bases], () => new(weights, bases));

    private static BlockProducts Products(Monomial[] basis)
    {
        var (numbers, pairs) = (new Dictionary<Monomial, int>(), new int[basis.Length * (basis.Length + 1) / 2]);
        for (int i = 0, pair = 0; i < basis.Length; i++)
        {
            for (var j = i; j < basis.Length; j++, pair++)
            {
                var product = basis[i] * basis[j];
                if (!numbers.TryGetValue(product, out pairs[pair]))
                {
                    numbers[product] = pairs[pair] = numbers.Count;
                }
            }
        }

        return new([.. numbers.Keys], pairs);
    }

    private sealed record BlockProducts(Monomial[] Distinct, int[] Pairs);
}
