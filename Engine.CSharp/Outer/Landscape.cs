using System.Runtime.CompilerServices;
using Obsynth.Algebra;
using Obsynth.Kernels;
using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Outer;

/// <summary>
/// What w says of each gain, on a fixed sample of E. Gains and errors are in their charts' coordinates.
/// </summary>
internal sealed class Landscape
{
    private const int Sharpness = 1000;

    // Below this, the power of w is under 1e-9.
    private const double Negligible = 0.979;

    private readonly Term[] terms;
    private readonly int[][] errorMonomials;
    private readonly DenseMatrix table;
    private readonly double level;

    public Landscape(Design design, IReadOnlyDictionary<Monomial, double> w, double level, int seed)
    {
        (Errors, Gains, this.level) = (new(design.Error), new(design), level);
        var errors = Errors.Free.Select(i => design.Error.Variables[i]).ToList();
        var gains = Gains.Shape.Free.Select(i => design.Gains.Variables[i]).ToList();
        var parts = w.Keys.Select(monomial => monomial.Where(errors.Contains)).Distinct().ToList();
        errorMonomials = [.. parts.Select(part => Factors(part, errors))];
        terms = [.. w.Select(
            term => new Term(term.Value, parts.IndexOf(term.Key.Where(errors.Contains)), Factors(term.Key, gains)))];

        var points = Errors.Sample(Fine, seed).Points;
        table = new(parts.Count, Fine);
        for (var row = 0; row < parts.Count; row++)
        {
            for (var i = 0; i < Fine; i++)
            {
                table[row, i] = Product(errorMonomials[row], points[i]);
            }
        }
    }

    /// <summary>The errors in a search, and in a figure that is reported.</summary>
    public static int Coarse => 2048;

    public static int Fine => 16384;

    public Shape Errors { get; }

    public GainSpace Gains { get; }

    public double W(double[] error, double[] gain) =>
        terms.Sum(term => term.Value * Product(term.Gain, gain) * Product(errorMonomials[term.Row], error));

    /// <summary>The view of a gain, on so many errors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GainView View(double[] gain, int errors)
    {
        var (coefficients, values) = (new double[table.Rows], new double[errors]);
        foreach (var term in terms)
        {
            coefficients[term.Row] += term.Value * Product(term.Gain, gain);
        }

        MatrixVector.AddTransposed(1, table.ColumnRange(0, errors), coefficients, values, Kernels.Workers.Serial);
        double beta = 0, above = 0, least = double.PositiveInfinity, most = double.NegativeInfinity;
        foreach (var value in values)
        {
            beta += value >= 1 ? 1 : value > Negligible ? Math.Pow(value, Sharpness) : 0;
            above += value >= level ? 1 : 0;
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
        }

        // A sample cannot show that a set is empty. In few dimensions, an even one is far closer than a random one.
        var allowance = 3 + (Errors.Dimension <= 2 ? 1 : 3) * Math.Sqrt(above * (1 - above / errors));
        return new(gain, beta / errors, Math.Min(1, (above + allowance) / errors), beta > 0 ? least : most);
    }

    private static int[] Factors(Monomial monomial, List<Variable> variables) =>
        [.. variables.SelectMany((variable, i) => Enumerable.Repeat(i, monomial.PowerOf(variable)))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Product(int[] factors, double[] point)
    {
        var product = 1.0;
        foreach (var i in factors)
        {
            product *= point[i];
        }

        return product;
    }

    private sealed record Term(double Value, int Row, int[] Gain);
}

/// <summary>What w says of one gain.</summary>
/// <param name="Gain">The gain, in the coordinates of L.</param>
/// <param name="Beta">The paper's β: the mean over E of min(1, w) to the power 1000.</param>
/// <param name="Ceiling">The share of E on which w reaches the level of a good pair, plus its sampling error.</param>
/// <param name="Margin">Breaks ties: the least w over E, or the largest where β is zero.</param>
internal sealed record GainView(double[] Gain, double Beta, double Ceiling, double Margin);
