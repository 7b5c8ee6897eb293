using Obsynth.Proof;

namespace Obsynth.Tests.Proof;

public class ExampleProofTests
{
    private static readonly double Full = new ProofSettings().Budget;

    /// <summary>
    /// The gains are the best that a long search found. The ratios are the ones that the product promises.
    /// </summary>
    [Theory]
    [InlineData("paper-linear", 0.99, new[] { 9.834, -1.521 })]
    [InlineData("paper-nonlinear", 0.95, new[] { 9.99, 0 })]
    [InlineData("predator-prey", 0.85, new[] { 7.328, -6.79 })]
    [InlineData("duffing", 0.75, new[] { 5.048, 8.621 })]
    [InlineData("van-der-pol", 0.7, new[] { 6.622, 18.86 })]
    [InlineData("batch-reactor", 0.7, new[] { -6.887, 9.99 })]
    [InlineData("drive-filter", 0.7, new[] { 49.95, 595.8 })]
    [InlineData("ramped-spring", 0.6, new[] { 7.992, 2 })]
    [InlineData("noisy-spring", 0.7, new[] { 5.21, 9.419 })]
    [InlineData("pendulum", 0.6, new[] { 10.51, 39.91 })]
    [InlineData("bioreactor", 0.6, new[] { 1.589, -7.992 })]
    [InlineData("flexible-joint", 0.25, new[] { 11.97, -1.907, -3.008, 13.81, 6.651, 3.041, 2.022, 14.77 })]
    [InlineData("lorenz", 0.1, new[] { 9.347, 30.14, 0.3122 })]
    public void The_default_search_proves_its_part_of_the_good_errors(string name, double ratio, double[] gain)
    {
        var proved = new Proved(Examples.Load(name), gain, Full);
        Assert.InRange(proved.Ratio, ratio, 1);
        proved.AssertSound();
    }
}
