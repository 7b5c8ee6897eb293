using Obsynth.Algebra;

namespace Obsynth.Model;

/// <summary>A named constant of a design.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Value">The value that was used.</param>
/// <param name="IsOverridden">Whether the value was set from outside the design's text.</param>
public sealed record Parameter(string Name, Expression Value, bool IsOverridden);
