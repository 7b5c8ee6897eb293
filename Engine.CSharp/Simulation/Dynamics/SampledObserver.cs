using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>The step of the generated observers: RK4 over one period, holding the input and the innovation.</summary>
internal static class SampledObserver
{
    /// <summary>Reads the sensors now, and moves the estimate on by <paramref name="period"/>.</summary>
    public static IEnumerable<Assignment[]> Advance(Plant plant, Variable period)
    {
        var clock = new Variable("observer's time");
        var model = plant.States.ToDictionary(x => x, x => (Expression)Estimate(x));
        model[Plant.Time] = clock;
        Expression Predicted(Expression formula) => plant.Nominal(formula).Substitute(model);
        Expression Correction(int state) => Expression.Sum(plant.Outputs.Select((y, j) =>
            (Expression)plant.GainEntries[state * plant.Outputs.Count + j] * Innovation(y)));

        Assignment[] rates =
        [
            .. plant.States.Select((x, i) => new Assignment(Estimate(x), Predicted(plant.Rates[i]) + Correction(i))),
            new(clock, 1),
        ];
        return
        [
            [
                .. plant.States.Zip(plant.Errors, (x, e) => new Assignment(Estimate(x), (Expression)x - e)),
                new(clock, Plant.Time),
            ],
            [.. plant.Outputs.Select(y => new Assignment(Innovation(y), y.Value - Predicted(y.Value)))],
            .. RungeKutta.Step(rates, period),
        ];
    }

    /// <summary>The errors, once the plant has caught up with the estimate.</summary>
    public static Assignment[] Errors(Plant plant) =>
        [.. plant.States.Zip(plant.Errors, (x, e) => new Assignment(e, (Expression)x - Estimate(x)))];

    private static Variable Estimate(Variable state) => new($"estimate of {state}");

    private static Variable Innovation(Measurement output) => new($"innovation of {output.Name}");
}
