namespace Obsynth.Model;

/// <summary>What one of a design's sets must be like.</summary>
/// <param name="Keyword">The statement that gives it.</param>
/// <param name="Meaning">What it says, for messages.</param>
/// <param name="MustBeBounded">False where it may leave variables free.</param>
/// <param name="MayFix">Whether a variable may have a single value.</param>
internal sealed record RegionKind(string Keyword, string Meaning, bool MustBeBounded, bool MayFix)
{
    public static RegionKind Initial { get; } = new("initial", "where the plant may start", true, true);

    public static RegionKind Error { get; } = new("error", "the initial errors considered", true, false);

    public static RegionKind Transient { get; } = new("transient", "the bound on the way", true, false);

    public static RegionKind Target { get; } = new("target", "where the error must end", false, false);

    public static RegionKind Gain { get; } = new("gain", "the gains allowed", true, true);

    public static RegionKind Envelope { get; } = new("envelope", "where the plant stays", false, false);
}
