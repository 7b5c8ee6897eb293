using Obsynth.Algebra;

namespace Obsynth.Model;

/// <summary>A measurement.</summary>
/// <param name="Name">Its name in gains and in generated code.</param>
/// <param name="Value">What it reads, from time, states and signals.</param>
public sealed record Measurement(string Name, Expression Value);

/// <summary>The plant x′ = f(t, x, u, d), y = h(t, x, u, d), and the names that its observer adds.</summary>
public sealed class Plant
{
    internal Plant(
        IReadOnlyList<Variable> states,
        IReadOnlyList<Expression> rates,
        IReadOnlyList<Measurement> outputs,
        IReadOnlyList<Signal> signals)
    {
        (States, Rates, Outputs, Signals) = (states, rates, outputs, signals);
        Errors = [.. states.Select(ErrorOf)];
        GainEntries = GainEntriesOf(states, outputs);
    }

    /// <summary>Time, <c>t</c>.</summary>
    public static Variable Time { get; } = new("t");

    /// <summary>The states, in order.</summary>
    public IReadOnlyList<Variable> States { get; }

    /// <summary>The rate of each state.</summary>
    public IReadOnlyList<Expression> Rates { get; }

    /// <summary>The measurements, in order.</summary>
    public IReadOnlyList<Measurement> Outputs { get; }

    /// <summary>The inputs, disturbances and uncertain constants.</summary>
    public IReadOnlyList<Signal> Signals { get; }

    /// <summary>The error of each state, true minus estimate: <c>e.x</c>.</summary>
    public IReadOnlyList<Variable> Errors { get; }

    /// <summary>The gain's entries, row by row: <c>L.x.y</c>, or <c>L.x</c> where there is one output.</summary>
    public IReadOnlyList<Variable> GainEntries { get; }

    /// <summary>The rate of each error for people to read: like terms cancel, and the gain's stand last.</summary>
    public IReadOnlyList<Expression> ErrorDynamics =>
        field ??= [.. Rates.Select((rate, i) => Corrected(i, ReadableDifference(rate), ReadableInnovations))];

    /// <summary>The rate of each error, from time, states, errors, signals and gains. Nothing is cancelled.</summary>
    internal IReadOnlyList<Expression> ErrorRates =>
        field ??= [.. Rates.Select((rate, i) => Corrected(i, Difference(rate), Innovations))];

    private Expression[] Innovations => field ??= [.. Outputs.Select(y => Difference(y.Value))];

    private Expression[] ReadableInnovations => field ??= [.. Outputs.Select(y => ReadableDifference(y.Value))];

    internal static Variable ErrorOf(Variable state) => new($"e.{state}");

    internal static Variable GainOf(Variable state, string? output) =>
        new(output is null ? $"L.{state}" : $"L.{state}.{output}");

    internal static Variable[] GainEntriesOf(IEnumerable<Variable> states, IReadOnlyList<Measurement> outputs) =>
        [.. states.SelectMany(_ => outputs, (x, y) => GainOf(x, outputs.Count == 1 ? null : y.Name))];

    /// <summary>A formula as the observer's model has it: with each unknown signal at its midpoint.</summary>
    internal Expression Nominal(Expression formula) =>
        formula.Substitute(Signals.Where(signal => !signal.IsKnown).ToDictionary(s => s.Variable, s => s.Mid));

    /// <summary>A formula at the plant's state, less the observer's model of it at the estimate.</summary>
    private Expression Difference(Expression formula) =>
        formula - Nominal(formula).Substitute(States.ToDictionary(x => x, x => (Expression)x - ErrorOf(x)));

    private Expression ReadableDifference(Expression formula) => Simplifier.Shortest(formula, Difference);

    private Expression Corrected(int state, Expression drift, Expression[] innovations) => Expression.Sum(
        innovations.Select((innovation, j) => -(GainEntries[state * Outputs.Count + j] * innovation)).Prepend(drift));
}
