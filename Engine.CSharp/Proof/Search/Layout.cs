namespace Obsynth.Proof.Search;

/// <summary>The choices that make a tube.</summary>
/// <param name="Pieces">How many pieces.</param>
/// <param name="Reach">The factor by which the good errors are shrunk, to suggest the error's frames.</param>
/// <param name="Growth">How many times wider than those errors' motions the frames are.</param>
/// <param name="HoldsPlant">Whether the plant has frames too.</param>
internal sealed record Layout(int Pieces, double Reach, double Growth, bool HoldsPlant);
