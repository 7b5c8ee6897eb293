using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Tests.Simulation;

/// <summary>
/// The best gains known for the examples, with shares from a separate simulator, right to about 0.005.
/// </summary>
internal static class Known
{
    public static IReadOnlyDictionary<string, (double Share, double[] Gain)> Best { get; } =
        new Dictionary<string, (double, double[])>
        {
            ["paper-linear"] = (1, [9.834, -1.521]),
            ["paper-nonlinear"] = (0.172, [9.99, 0]),
            ["van-der-pol"] = (0.147, [6.622, 18.86]),
            ["duffing"] = (0.098, [5.048, 8.621]),
            ["predator-prey"] = (0.203, [7.328, -6.79]),
            ["batch-reactor"] = (0.293, [-6.887, 9.99]),
            ["bioreactor"] = (0.105, [1.589, -7.992]),
            ["drive-filter"] = (0.655, [49.95, 595.8]),
            ["lorenz"] = (0.227, [9.347, 30.14, 0.3122]),
            ["ramped-spring"] = (0.258, [7.992, 2]),
            ["pendulum"] = (0.868, [10.51, 39.91]),
            ["noisy-spring"] = (0.756, [5.21, 9.419]),
            ["flexible-joint"] = (0.184, [11.97, -1.907, -3.008, 13.81, 6.651, 3.041, 2.022, 14.77]),
        };

    public static Evaluation Evaluate(this Simulator simulator, params double[] gain) =>
        simulator.Evaluate(new Gain(simulator.Design.Plant, gain));

    public static double Share(string text, params double[] gain) =>
        new Simulator(Examples.Parse(text)).Evaluate(gain).Share;
}
