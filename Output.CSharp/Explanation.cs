using System.Numerics;
using Obsynth.Algebra;
using Obsynth.Model;
using Obsynth.Simulation;
using Obsynth.Synthesis;

namespace Obsynth.Output;

/// <summary>A design, its observer and a result as lines of plain text, for the terminal and the report.</summary>
internal static class Explanation
{
    public static IEnumerable<string> Plant(Design design) =>
    [
        .. design.Plant.States.Zip(design.Plant.Rates, (x, rate) => $"{x}' = {rate}"),
        .. design.Plant.Outputs.Select(y => $"output {y.Name} = {y.Value}"),
        .. design.Plant.Signals.Select(
            signal => $"{Keyword(signal.Kind)} {signal.Variable} in [{signal.Lo}, {signal.Hi}]"),
        .. design.Parameters.Select(p => $"param {p.Name} = {p.Value}{(p.IsOverridden ? "  (overridden)" : "")}"),
    ];

    public static IEnumerable<string> ErrorDynamics(Plant plant) =>
        plant.Errors.Zip(plant.ErrorDynamics, (e, rate) => $"{e}' = {rate}");

    /// <summary>The observer's equations. The estimate of x is x_hat.</summary>
    public static IEnumerable<string> Observer(Plant plant, Gain gain)
    {
        var estimates = plant.States.ToDictionary(x => x, x => (Expression)new Variable($"{x}_hat"));
        Expression Model(Expression formula) => plant.Nominal(formula).Substitute(estimates);
        var innovations = plant.Outputs.Select(y => (Expression)new Variable($"({y.Name} - {y.Name}_hat)")).ToArray();
        Expression Rate(int i) =>
            Expression.Sum([Model(plant.Rates[i]), .. gain.Rows[i].Zip(innovations, (l, y) => l * y)]);
        return
        [
            .. plant.States.Select((x, i) => $"{estimates[x]}' = {Rate(i)}"),
            .. plant.Outputs.Select(y => $"{y.Name}_hat = {Model(y.Value)}"),
        ];
    }

    public static IEnumerable<(string Name, string Text)> Question(Design design) => new (string Name, object? Value)[]
    {
        ("the plant starts in", design.Initial),
        ("and is vouched to stay in", design.Envelope),
        (design.Transient is null ? "the error starts and must stay in" : "the error starts in", design.Error),
        ("must stay in", design.Transient),
        ("and must end in", design.Target),
        ("at the time", design.Horizon),
        ("with a gain from", design.Gains),
    }.Where(line => line.Value is not null).Select(line => (line.Name, $"{line.Value}"));

    /// <summary>A few entries by name, and more as a matrix.</summary>
    public static string Of(Plant plant, Gain gain)
    {
        var entries = gain.ToString().Split(',');
        return entries.Length <= 4
            ? string.Join(", ", plant.GainEntries.Zip(entries, (name, value) => $"{name} = {value}"))
            : $"L = [{string.Join("; ", entries.Chunk(plant.Outputs.Count).Select(row => string.Join(", ", row)))}]";
    }

    /// <summary>The figures that the job seeks, from the lowest to the highest.</summary>
    public static IEnumerable<(string Name, double? Share, string Meaning)> Shares(Result result)
    {
        if (result.Kind is JobKind.Design or JobKind.Certify)
        {
            yield return ("proved", result.ProvedShare, "this gain achieves at least this");
        }

        if (result.Kind != JobKind.Outer || result.SimulatedShare is not null)
        {
            yield return ("simulated", result.SimulatedShare, "no counterexample was found for this much");
        }

        if (result.Kind is JobKind.Design or JobKind.Bound or JobKind.Outer)
        {
            yield return ("ceiling", result.Ceiling, "no allowed gain achieves more");
        }
    }

    /// <summary>The rest of a sentence that starts by naming the gain.</summary>
    public static string Verdict(Result result)
    {
        var deadline = $"t\u00a0=\u00a0{Wording.Number(result.Design.Horizon.ToDouble())}";
        var achieved = (result.ProvedShare, result.SimulatedShare) switch
        {
            ({ } proved, { } simulated) => $"it is proved that {Wording.Percent(proved)} of the initial errors keep to "
                + $"their bound and are in the target at {deadline}. Simulation finds {Wording.Percent(simulated)}.",
            (_, 0) => $"simulation finds no initial error that keeps to its bound and is in the target at {deadline}.",
            (_, { } simulated) => $"simulation finds that {Wording.Percent(simulated)} of the initial errors keep to "
                + $"their bound and are in the target at {deadline}. Nothing is proved.",
            _ when result.Kind == JobKind.Outer => "which the paper's method ranks first, nothing is promised.",
            _ => "nothing has been simulated or proved.",
        };
        return achieved + (result.Ceiling is < 1 and { } ceiling
            ? $" No allowed gain achieves more than {Wording.Percent(ceiling)}."
            : "");
    }

    public static IEnumerable<string> Assumptions(Result result) => new[]
    {
        "The plant obeys these equations exactly. It may leave its initial set, and each signal may do "
            + "anything within its range.",
        result.Design.Envelope is null
            ? null
            : "Motions of the plant that leave the envelope are outside every promise.",
        result.Period is { } period
            ? $"The observer takes a step, as generated, once in each {Wording.Number(period)}."
            : "The observer runs in continuous time. Check a sampled one with evaluate --period.",
        result.Poles is [_, ..] poles
            ? $"Nothing is promised after the horizon. The linearised error has the poles {Of(poles)}."
            : null,
        "Shares are estimated on a sample of E, to about 0.3 points, or to 5% of themselves where they are small.",
        result.ProvedSet is null ? null : "The proved set itself is exact; only its volume is sampled.",
        result.Ceiling is < 1 ? "The ceiling is a sampled volume too, so it holds with high probability." : null,
        result.Ceiling is < 1 && result.Ceiling == result.Outer?.Ceiling
            ? "The ceiling is that of the paper's method. Its largest value over the gains is found by search."
            : null,
    }.OfType<string>();

    public static string Sentence(string message) =>
        char.ToUpperInvariant(message[0]) + message[1..].TrimEnd('.') + ".";

    public static string Of(Plant plant, Counterexample example)
    {
        var (time, miss) = (Wording.Number(example.Time), Wording.Number(example.Miss));
        var fate = example.Failure switch
        {
            Failure.MissesTarget => $"ends at {miss} times the target",
            Failure.LeavesBound => $"reaches {miss} times its bound at t = {time}",
            _ => $"diverges by t = {time}",
        };
        return $"The error {Wording.Point(plant.Errors, example.Error)} {fate}, "
            + $"from {Wording.Of(plant, example.Trial.Scenario)}.";
    }

    public static string Of(IEnumerable<Complex> poles) => string.Join(", ", poles.Select(Pole));

    private static string Pole(Complex pole) => pole.Imaginary == 0
        ? Wording.Number(pole.Real)
        : $"{Wording.Number(pole.Real)}{(pole.Imaginary < 0 ? "-" : "+")}{Wording.Number(Math.Abs(pole.Imaginary))}i";

    private static string Keyword(SignalKind kind) => kind switch
    {
        SignalKind.Input => "input",
        SignalKind.Disturbance => "disturbance",
        _ => "param",
    };
}
