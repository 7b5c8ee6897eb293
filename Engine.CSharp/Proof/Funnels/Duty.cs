using Obsynth.Checking;

namespace Obsynth.Proof.Funnels;

/// <summary>The exits that one funnel answers for: those of one face, in every piece.</summary>
internal sealed record Duty(ExitKind Kind, int Face, IReadOnlyList<Exit> Exits)
{
    public static Duty[] Among(IEnumerable<Exit> exits) =>
        [.. exits.GroupBy(exit => (exit.Kind, exit.Face)).OrderByDescending(face => face.Key)
            .Select(face => new Duty(face.Key.Kind, face.Key.Face, [.. face]))];

    /// <summary>Whether it is for the same face, perhaps of another tube.</summary>
    public bool IsLike(Duty other) => (Kind, Face) == (other.Kind, other.Face);
}

/// <summary>Completes funnels.</summary>
internal static class FunnelExtensions
{
    /// <summary>The funnel, with the witness that motions start below its level.</summary>
    public static Funnel Entered(this Funnel funnel, Witness entry) =>
        funnel with { Witnesses = new Dictionary<string, Witness>(funnel.Witnesses) { [Entry.DepthName] = entry } };
}
