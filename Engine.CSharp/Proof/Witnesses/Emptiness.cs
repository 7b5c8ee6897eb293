using Obsynth.Algebra;
using Obsynth.Checking;

namespace Obsynth.Proof.Witnesses;

/// <summary>Shows that a domain has no points.</summary>
internal static class Emptiness
{
    /// <summary>A witness that zero is about 1 on the domain; null if none is found.</summary>
    public static Witness? Of(Domain domain, Workshop workshop) =>
        WitnessProgram.LowerBound(Polynomial.Zero, domain, 0, workshop, gap: 0.05) is { Bound: > 0.5 } found
            ? found.Witness
            : null;
}
