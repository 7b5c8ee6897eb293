using Obsynth.Model;
using Obsynth.Outer;
using Obsynth.Simulation;

namespace Obsynth.Tests.Outer;

internal static class GoodPairs
{
    /// <summary>A design with one state, to which further lines may be added.</summary>
    public static string Lag(
        string rate, string gains, string initial = "x in [-1, 1]", string errors = "[-1, 1]") => $"""
        state x
        x' = {rate}
        output y = x
        initial {initial}
        error e.x in {errors}
        target abs(e.x) <= 0.05
        gain {gains}
        horizon 1

        """;

    /// <summary>Asserts that w holds every error that simulation finds good, and that there are some.</summary>
    public static void AssertCovered(Design design, OuterResult result, params double[][] gains)
    {
        var simulator = new Simulator(design);
        var errors = ErrorSample.Even(simulator.Errors, 1500, seed: 7).Points;
        Assert.InRange(result.Level, 0.95, 1);
        foreach (var gain in gains.Append([.. result.Gain!.Entries]))
        {
            var verdicts = simulator.Judge(new(design.Plant, gain), errors);
            var good = errors.Where((_, i) => verdicts[i].IsGood).ToList();
            Assert.True(good.Count > 0 || !gains.Contains(gain), "No error is good.");
            Assert.All(good, error => Assert.InRange(result.W(error, gain), result.Level, double.MaxValue));
            Assert.InRange(result.Ceiling!.Value, (double)good.Count / errors.Length - 0.01, 1);
        }
    }
}
