using Obsynth.Checking;
using Obsynth.Model;

namespace Obsynth.Proof;

/// <summary>What was proved for a gain. Where there is a certificate, the exact checker has accepted it.</summary>
/// <param name="Certificate">The certificate; null where nothing is proved.</param>
/// <param name="ProvedSet">The set's conditions, as the checker words them; null where nothing is proved.</param>
/// <param name="ProvedShare">The set's share of E, by sampling.</param>
/// <param name="Contains">Whether an initial error, in the user's units, is in the set.</param>
/// <param name="Warnings">What the proof assumes, or why it is small or missing.</param>
internal sealed record ProofResult(
    Certificate? Certificate,
    IReadOnlyList<string>? ProvedSet,
    double ProvedShare,
    Func<double[], bool> Contains,
    IReadOnlyList<Warning> Warnings)
{
    public static ProofResult Nothing(IReadOnlyList<Warning> warnings) => new(null, null, 0, _ => false, warnings);
}
