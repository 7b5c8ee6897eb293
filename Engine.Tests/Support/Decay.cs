namespace Obsynth.Tests;

/// <summary>
/// A design that is solved in no time, and by hand: e′ = −(a + L) e, so the share is r·exp(a + L), up to 1.
/// </summary>
internal static class Decay
{
    public const string Text = """
        system decay
        param a = 1
        param r = 0.02
        state x
        x' = -a*x
        output y = x
        initial x in [-1, 1]
        error e.x in [-1, 1]
        target ball(r)
        gain L.x in [0, 2]
        horizon 1
        degree 4
        """;

    public static double Share(double gain, double a = 1) => Math.Min(1, 0.02 * Math.Exp(a + gain));
}
