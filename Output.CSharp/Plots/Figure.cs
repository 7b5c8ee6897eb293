namespace Obsynth.Output.Plots;

/// <summary>A finished plot.</summary>
/// <param name="Name">Its file is plot-NAME.svg.</param>
/// <param name="Caption">What it shows, in plain text.</param>
/// <param name="Svg">One svg element, which serves inside the page and as a file.</param>
internal sealed record Figure(string Name, string Caption, string Svg);
