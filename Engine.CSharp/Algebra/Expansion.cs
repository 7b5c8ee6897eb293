using System.Globalization;
using System.Numerics;

namespace Obsynth.Algebra;

/// <summary>
/// Multiplies expressions out into polynomials. Each part that is not polynomial (π, a reciprocal, a function)
/// becomes a variable of its own, an atom; equal parts share one, so they cancel.
/// </summary>
internal sealed class Expansion
{
    private readonly Dictionary<Expression, Polynomial> known = [];
    private readonly Dictionary<Expression, Variable> names = [];
    private readonly Dictionary<Variable, Expression> atoms = [];

    /// <summary>What each atom stands for. Its arguments are multiplied out; a reciprocal is a power of -1.</summary>
    public IReadOnlyDictionary<Variable, Expression> Atoms => atoms;

    /// <summary>The terms made for the last expression, counting long ones as several.</summary>
    public double Work { get; private set; }

    /// <exception cref="LimitException">The result is too large.</exception>
    /// <exception cref="DivideByZeroException">A denominator cancels to zero.</exception>
    public Polynomial Expand(Expression expression)
    {
        Work = 0;
        return expression.Fold(Combine, known);
    }

    /// <summary>The expression that a polynomial stands for, with its atoms written out.</summary>
    public Expression Restore(Polynomial polynomial) =>
        Expression.Sum(polynomial.Terms.OrderBy(term => term.Monomial, Monomial.Graded).Select(term =>
            Expression.Product(term.Monomial.Factors.Select(Restore).Prepend(term.Coefficient))));

    /// <summary>About the length of the coefficients over their common denominator.</summary>
    private static long Bits(IEnumerable<Polynomial> polynomials)
    {
        var (common, longest) = (BigInteger.One, 0L);
        foreach (var (_, coefficient) in polynomials.SelectMany(polynomial => polynomial.Terms))
        {
            var denominator = coefficient.Denominator;
            common *= denominator / BigInteger.GreatestCommonDivisor(common, denominator);
            longest = Math.Max(longest, Math.Max(coefficient.BitLength, common.GetBitLength()));
            Limits.Require(longest, Limits.ConstantBits, "bits in an exact constant");
        }

        return longest;
    }

    private Polynomial Add(Polynomial[] summands)
    {
        Spend(summands.Sum(summand => (double)summand.Count), Bits(summands));
        var sum = Polynomial.Sum(summands);
        Limits.Require(sum.Count, Limits.Terms, "terms after expansion");
        return sum;
    }

    private Polynomial Multiply(Polynomial a, Polynomial b)
    {
        Limits.Require(a.Degree + b.Degree, Limits.Exponent, "the degree after expansion");
        var bits = Bits([a]) + Bits([b]);
        Limits.Require(bits, Limits.ConstantBits, "bits in an exact constant");
        Spend((double)a.Count * b.Count, bits);
        var product = a * b;
        Limits.Require(product.Count, Limits.Terms, "terms after expansion");
        return product;
    }

    private void Spend(double terms, long bits) => Limits.Require(
        Work += terms * Allowance.CostOf(bits), Limits.ExpansionWork, "terms made in the expansion of one formula");

    private Expression Restore((Variable Variable, int Power) factor) =>
        atoms.GetValueOrDefault(factor.Variable) switch
        {
            null => Expression.Power(factor.Variable, factor.Power),
            { Operation: Operation.Power } reciprocal => Expression.Power(reciprocal.Arguments[0], -factor.Power),
            var atom => Expression.Power(atom, factor.Power),
        };

    private Polynomial Combine(Expression node, Polynomial[] inner) => node.Operation switch
    {
        Operation.Constant => node.Value,
        Operation.Symbol => node.Symbol!,
        Operation.Sum => Add(inner),
        Operation.Product => inner.Aggregate(Multiply),
        Operation.Power when node.Exponent > 0 => Enumerable.Repeat(inner[0], node.Exponent).Aggregate(Multiply),
        Operation.Power =>
            Enumerable.Repeat(Atom(Expression.Power(Restore(inner[0]), -1)), -node.Exponent).Aggregate(Multiply),
        _ => Atom(node.With(Array.ConvertAll(inner, Restore))),
    };

    private Polynomial Atom(Expression atom)
    {
        if (atom.IsRational)
        {
            return atom.Value;
        }

        if (!names.TryGetValue(atom, out var name))
        {
            // No user's name can start with this sign, and it sorts after letters.
            names[atom] = name = new(string.Create(CultureInfo.InvariantCulture, $"~{names.Count:D4}"));
            atoms[name] = atom;
        }

        return name;
    }
}
