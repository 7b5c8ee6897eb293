using System.Numerics;
using System.Runtime.InteropServices;
using Obsynth.Algebra;

namespace Obsynth.Checking;

/// <summary>
/// Evidence for a lower bound of a polynomial on a domain. Some <paramref name="Parts"/> of the polynomial are bounded
/// on their own. The rest is bounded at each corner of the variables in <paramref name="Corners"/>, by one case each:
/// the first variable changes slowest, and -1 comes before 1.
/// </summary>
internal sealed record Witness(
    IReadOnlyList<Variable> Corners,
    IReadOnlyList<IReadOnlyList<Multiplier>> Cases,
    IReadOnlyList<(Polynomial Part, Witness Witness)> Parts)
{
    /// <summary>No evidence: the bound is then that from the coefficients alone.</summary>
    public static Witness None { get; } = new([], [[]], []);
}

/// <summary>The polynomial that multiplies one of a domain's constraints.</summary>
internal abstract record Multiplier(string Constraint)
{
    public abstract Polynomial Value();
}

/// <summary>A multiplier of either sign, which only an equality may have.</summary>
internal sealed record FreeMultiplier(string Constraint, Polynomial Polynomial) : Multiplier(Constraint)
{
    public override Polynomial Value() => Polynomial;
}

/// <summary>
/// The sum of squares |2^Exponent · Fᵀ m|², for the monomials m in <paramref name="Basis"/>. F has a row for each of
/// them; a short row goes on in zeros.
/// </summary>
internal sealed record SquareMultiplier(
    string Constraint,
    IReadOnlyList<Monomial> Basis,
    IReadOnlyList<long[]> Factor,
    int Exponent) : Multiplier(Constraint)
{
    /// <summary>
    /// The factor's entries are below this in magnitude, so no sum of their products overflows 128 bits.
    /// </summary>
    public const long EntryLimit = 1L << 46;

    public override Polynomial Value()
    {
        RejectedException.Unless(
            Factor.Count == Basis.Count && Factor.All(row => row.All(entry => entry is > -EntryLimit and < EntryLimit)),
            "a sum of squares is malformed");
        var sums = new Dictionary<Monomial, Int128>();
        for (var i = 0; i < Basis.Count; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var (a, b) = (Factor[i], Factor[j]);
                Int128 dot = 0;
                for (var k = Math.Min(a.Length, b.Length) - 1; k >= 0; k--)
                {
                    dot += Math.BigMul(a[k], b[k]);
                }

                ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, Basis[i] * Basis[j], out _);
                sum = checked(sum + (i == j ? dot : 2 * dot));
            }
        }

        return new(sums.Select(sum => (sum.Key, Rational.Dyadic((BigInteger)sum.Value, 2 * Exponent))));
    }
}
