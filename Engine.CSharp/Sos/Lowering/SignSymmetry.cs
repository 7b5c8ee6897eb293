using Obsynth.Algebra;

namespace Obsynth.Sos.Lowering;

/// <summary>
/// The sign flips of the variables that leave a programme unchanged, once some unknowns change sign with them.
/// Averaging a solution over the flips gives another, in which those unknowns are zero and each Gram matrix couples
/// only monomials that flip alike.
/// </summary>
/// <remarks>
/// A monomial's parity is its powers modulo 2. The programme forces some parities to be unchanged by every flip, and
/// two monomials flip alike when their parities differ by a sum of those. Variables past the 64th never flip.
/// </remarks>
internal sealed class SignSymmetry
{
    private readonly Dictionary<Variable, ulong> bits = [];
    private readonly List<ulong> unchanged = [];
    private readonly ulong?[] parities;
    private readonly bool enabled;

    public SignSymmetry(SosProgram program, bool enabled)
    {
        (parities, this.enabled) = (new ulong?[program.Unknowns], enabled);
        Relate(0, program.Cost);
        var polynomials = program.Constraints.SelectMany(c => c.Weights.Append(c.Polynomial)).Concat(program.Zeros);
        foreach (var polynomial in enabled ? polynomials : [])
        {
            foreach (var (monomial, form) in polynomial.Terms)
            {
                Relate(Parity(monomial), form);
            }
        }
    }

    /// <summary>The number of ways in which a monomial can flip. The equations shrink about that many times.</summary>
    public double Classes => Math.Pow(2, Math.Min(bits.Count, 64) - unchanged.Count);

    /// <summary>Equal for monomials that flip alike, and zero for those that never do.</summary>
    public ulong ClassOf(Monomial monomial) => enabled ? Reduce(Parity(monomial)) : 0;

    private void Relate(ulong parity, LinearForm form)
    {
        foreach (var unknown in form.Unknowns)
        {
            var other = unknown == LinearForm.Unit ? 0 : parities[unknown] ??= parity;
            if (Reduce(parity ^ other) is not 0 and var relation)
            {
                unchanged.Add(relation);
            }
        }
    }

    // Each relation was reduced by those before it, so clearing their leading bits in order gives a normal form.
    private ulong Reduce(ulong parity)
    {
        for (var i = 0; i < unchanged.Count && parity != 0; i++)
        {
            parity = Math.Min(parity, parity ^ unchanged[i]);
        }

        return parity;
    }

    private ulong Parity(Monomial monomial)
    {
        var parity = 0UL;
        for (var i = 0; i < monomial.Factors.Count; i++)
        {
            var (variable, power) = monomial.Factors[i];
            if (power % 2 == 1)
            {
                if (!bits.TryGetValue(variable, out var bit))
                {
                    bit = bits.Count < 64 ? 1UL << bits.Count : 0;
                    bits[variable] = bit;
                }

                parity ^= bit;
            }
        }

        return parity;
    }
}
