using Obsynth.Algebra;
using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Proof;

/// <summary>Looks for a point where a denominator, root, logarithm or tangent leaves its domain.</summary>
internal static class DomainSearch
{
    private const int Trials = 256, Steps = 32, Halvings = 40;

    /// <summary>
    /// A warning for each such term, with a point that the plant or its estimate reaches in simulation.
    /// </summary>
    public static IReadOnlyList<Warning> Of(Simulator simulator, Evaluation evaluation)
    {
        var plant = simulator.Design.Plant;
        List<Expression> nodes = [];
        foreach (var formula in plant.Rates.Concat(plant.Outputs.Select(y => y.Value)))
        {
            formula.Fold<bool>((node, _) =>
            {
                nodes.Add(node);
                return true;
            });
        }

        var risks = nodes.Distinct().Where(node => !node.IsConstant).SelectMany(Risks)
            .DistinctBy(risk => risk.Sign).ToList();
        try
        {
            var (states, estimates) = risks.Count == 0 ? ([], []) : Visited(simulator, evaluation);
            return [.. risks.Select(
                risk => Find(plant, risk, states, "the plant") ?? Find(plant, risk, estimates, "the estimate"))
                .OfType<Warning>()];
        }
        catch (OperationCanceledException)
        {
            return [];
        }
    }

    private static IEnumerable<Risk> Risks(Expression node) => node.Operation switch
    {
        Operation.Power when node.Exponent < 0 =>
            [new($"The denominator {node.Arguments[0]} is zero", node.Arguments[0], true)],
        Operation.Sqrt or Operation.Ln => [new($"The argument of {node} is not positive", node.Arguments[0], false)],
        Operation.Tan => [new($"{node} has a pole", Expression.Cos(node.Arguments[0]), true)],
        _ => [],
    };

    /// <summary>Time, states and signals, for the plant and as the observer has them, from errors all over E.</summary>
    private static (List<double[]> States, List<double[]> Estimates) Visited(Simulator simulator, Evaluation evaluation)
    {
        var (plant, horizon) = (simulator.Design.Plant, simulator.Design.Horizon.ToDouble());
        Trial[] trials = [.. ErrorSample.Even(simulator.Errors, Trials, simulator.Seed).Points
            .Select((error, i) => new Trial(error, simulator.Varied[i % Math.Min(32, simulator.Varied.Count)]))];
        var runs = simulator.Trace(
            evaluation.Gain, trials, [.. Enumerable.Range(0, Steps + 1).Select(k => horizon * k / Steps)]);
        (List<double[]> States, List<double[]> Estimates) visited = ([], []);
        for (var k = 0; k <= Steps; k++)
        {
            foreach (var (trial, run) in trials.Zip(runs).Where(pair => k < pair.Second.TimesInEnvelope))
            {
                double[] signals = [.. plant.Signals.Select((_, i) => trial.Scenario.SignalAt(i, (double)k / Steps))];
                var assumed = plant.Signals.Zip(
                    signals, (signal, value) => signal.IsKnown ? value : signal.Mid.ToDouble());
                visited.States.Add([horizon * k / Steps, .. run.States[k], .. signals]);
                visited.Estimates.Add(
                    [horizon * k / Steps, .. run.States[k].Zip(run.Errors[k], (x, e) => x - e), .. assumed]);
            }
        }

        return visited;
    }

    private static Warning? Find(Plant plant, Risk risk, List<double[]> points, string whose)
    {
        Variable[] names = [Plant.Time, .. plant.States, .. plant.Signals.Select(signal => signal.Variable)];
        double Value(double[] point) => risk.Sign.Evaluate(variable => point[Array.IndexOf(names, variable)]);

        var (bad, good) = (points.Find(point => Value(point) <= 0), points.Find(point => Value(point) > 0));
        if (bad is null || (risk.OnlyZero && good is null && Value(bad) < 0))
        {
            return null;
        }

        for (var k = 0; k < Halvings && risk.OnlyZero && good is not null; k++)
        {
            double[] middle = [.. bad.Zip(good, (a, b) => (a + b) / 2)];
            (bad, good) = Value(middle) <= 0 ? (middle, good) : (bad, middle);
        }

        var used = risk.Sign.Variables;
        var where = Wording.Point(used, used.Select(variable => Math.Round(bad[Array.IndexOf(names, variable)], 9)));
        return new(
            "outside-domain",
            $"{risk.Fault} at {where}, which {whose} can reach. No error that leads there is proved. "
            + "Narrow 'initial' or 'error', or guard the term, as in max(x, 0.01).");
    }

    /// <summary>
    /// A term is undefined where <paramref name="Sign"/> is zero, and unless only there, where it is negative.
    /// </summary>
    private sealed record Risk(string Fault, Expression Sign, bool OnlyZero);
}
