namespace Obsynth.Proof;

/// <summary>Why nothing is proved.</summary>
internal enum Obstacle
{
    /// <summary>No funnel separates an error of zero from the exits.</summary>
    Funnel,

    /// <summary>The plant could not be shown to stay in a tube.</summary>
    PlantTube,

    /// <summary>A term could not be shown to be defined, with bounded slopes, all over the tube.</summary>
    Enclosure,

    /// <summary>The least programme is past the work allowed.</summary>
    Size,

    /// <summary>The solver's funnels were too inaccurate for the exact checker.</summary>
    Rounding,

    /// <summary>The search was stopped before its first proof.</summary>
    Stopped,
}
