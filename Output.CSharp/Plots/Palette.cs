using OxyPlot;

namespace Obsynth.Output.Plots;

/// <summary>
/// Hues from Okabe and Ito's set for colour-blind readers. No plot relies on hue alone: shapes differ too.
/// </summary>
internal static class Palette
{
    public static readonly OxyColor Ink = OxyColor.Parse("#1B1F24");
    public static readonly OxyColor Grey = OxyColor.Parse("#8C959F");
    public static readonly OxyColor LightGrey = OxyColor.Parse("#D5DAE0");
    public static readonly OxyColor Blue = OxyColor.Parse("#0072B2");
    public static readonly OxyColor Sky = OxyColor.Parse("#56B4E9");
    public static readonly OxyColor Orange = OxyColor.Parse("#E69F00");
    public static readonly OxyColor Vermilion = OxyColor.Parse("#D55E00");
    public static readonly OxyColor Purple = OxyColor.Parse("#CC79A7");

    /// <summary>From nearly white at 0 to dark blue at 1, so that it also reads in black and white.</summary>
    public static OxyPalette Ramp(int steps) =>
        OxyPalette.Interpolate(steps, OxyColor.Parse("#F3F7FB"), Sky, OxyColor.Parse("#08427E"));
}
