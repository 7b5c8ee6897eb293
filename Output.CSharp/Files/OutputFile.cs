namespace Obsynth.Output;

/// <summary>A text file that has not been written yet.</summary>
/// <param name="Name">Its name, without a folder.</param>
/// <param name="Text">What it holds.</param>
public sealed record OutputFile(string Name, string Text);
