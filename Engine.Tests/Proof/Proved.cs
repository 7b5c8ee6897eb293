using Obsynth.Dsl;
using Obsynth.Model;
using Obsynth.Proof;
using Obsynth.Simulation;

namespace Obsynth.Tests.Proof;

/// <summary>A proof for a gain, and the means to try its printed set in simulation.</summary>
internal sealed class Proved
{
    // The simulator's own error in a miss.
    private const double Tolerance = 3e-3;

    public Proved(Design design, double[] gain, double budget = ProofSettings.QuickBudget, int threads = 2)
    {
        var simulator = new Simulator(design);
        (Design, Evaluation) = (design, simulator.Evaluate(new(design.Plant, gain)));
        Result = Prover.Prove(simulator, Evaluation, new() { Budget = budget, Solver = new() { Threads = threads } });
    }

    public Design Design { get; }

    public Evaluation Evaluation { get; }

    public ProofResult Result { get; }

    public double Ratio => Result.ProvedShare / Evaluation.Share;

    /// <summary>
    /// Searches for a failure on the boundary of the printed set and inside it, with a seed of its own.
    /// </summary>
    public void AssertSound()
    {
        Assert.DoesNotContain(Result.Warnings, warning => warning.Code == "proof-contradicted");
        if (Result.ProvedSet is not { } text)
        {
            Assert.Contains(Result.Warnings, warning => warning.Code == "nothing-proved");
            return;
        }

        var simulator = new Simulator(Design, seed: 7);
        var sides = text.SelectMany(line => ObsFile.ParseCondition(line).Sides)
            .Select(side => new NumericPolynomial(side.Mid, Design.Plant.Errors)).ToArray();
        bool Holds(double[] error) => sides.All(side => side.At(error) >= 0);
        var random = new Random(7);
        var edge = Enumerable.Range(0, 400).Select(_ =>
        {
            double[] inner = new double[Design.Plant.Errors.Count];
            double[] outer = [.. simulator.Errors.Radii.Select(radius => 1e3 * radius * (random.NextDouble() - 0.5))];
            for (var k = 0; k < 60; k++)
            {
                double[] middle = [.. inner.Zip(outer, (a, b) => (a + b) / 2)];
                (inner, outer) = Holds(middle) ? (middle, outer) : (inner, middle);
            }

            return inner;
        });
        double[][] errors = [.. edge.Concat(ErrorSample.Even(simulator.Errors, 400, 7).Points).Where(Holds)];
        Assert.True(errors.Length >= 400);
        Assert.All(simulator.Judge(Evaluation.Gain, errors), verdict => Assert.InRange(verdict.Miss, 0, 1 + Tolerance));
    }
}
