using Obsynth.Algebra;

namespace Obsynth.Model;

/// <summary>Makes a design in code, with the checks that a .obs file gets.</summary>
/// <remarks>
/// A method throws <see cref="DesignException"/> as soon as its arguments make no sense, and
/// <see cref="LimitException"/> where they are too large. <see cref="Build()"/> checks the whole.
/// </remarks>
/// <param name="name">The system's name.</param>
public sealed partial class DesignBuilder(string name)
{
    private readonly HashSet<string> names = [];
    private readonly List<Variable> states = [];
    private readonly Dictionary<Variable, Expression> rates = [];
    private readonly List<Measurement> outputs = [];
    private readonly List<Signal> signals = [];
    private readonly List<Parameter> parameters = [];
    private readonly List<Warning> warnings = [];
    private readonly Expansion expansion = new();
    private readonly Dictionary<Expression, bool> checkedParts = [];
    private double work;

    /// <summary>Time, <c>t</c>.</summary>
    public static Expression Time { get; } = Plant.Time;

    /// <summary>Where the plant may start, over the states.</summary>
    public RegionBuilder Initial => field ??= new(RegionKind.Initial, () => [.. states]);

    /// <summary>The initial errors considered, over <see cref="ErrorOf"/> each state.</summary>
    public RegionBuilder Error => field ??= new(RegionKind.Error, Errors);

    /// <summary>Optional: a larger bound for the error to keep on its way.</summary>
    public RegionBuilder Transient => field ??= new(RegionKind.Transient, Errors);

    /// <summary>Where the error must be at the horizon.</summary>
    public RegionBuilder Target => field ??= new(RegionKind.Target, Errors);

    /// <summary>The gains allowed, over <see cref="GainOf"/> each state and output.</summary>
    public RegionBuilder Gains => field ??= new(RegionKind.Gain, () => Plant.GainEntriesOf(states, outputs));

    /// <summary>Optional: where the user vouches that the plant stays, over the states.</summary>
    public RegionBuilder Envelope => field ??= new(RegionKind.Envelope, () => [.. states]);

    /// <summary>The deadline, a positive constant.</summary>
    public Expression? Horizon
    {
        get;
        set => field = value is null || Constant.Compare(Constant.Require(value, "the horizon"), 0) > 0
            ? value
            : throw new DesignException(
                $"the horizon must be positive, but it is {value}",
                "give the time by which the error must be in the target");
    }

    /// <summary>Optional: the degree of the paper's relaxation. An odd one is rounded up, with a warning.</summary>
    public int? Degree
    {
        get;
        set
        {
            _ = Design.EvenDegree(value ?? 2);
            field = value;
        }
    }

    /// <summary>Declares the next state, and returns it for use in formulas.</summary>
    public Expression State(string name)
    {
        Limits.Require(states.Count + 1, Limits.States, "states");
        states.Add(Declare(name));
        return states[^1];
    }

    /// <summary>Declares a signal that the observer knows.</summary>
    public Expression Input(string name, Expression lo, Expression hi) => Signal(name, SignalKind.Input, lo, hi);

    /// <summary>Declares a signal that the observer does not know; in an output, this is sensor noise.</summary>
    public Expression Disturbance(string name, Expression lo, Expression hi) =>
        Signal(name, SignalKind.Disturbance, lo, hi);

    /// <summary>Declares a constant that is not known exactly. The observer uses the midpoint.</summary>
    public Expression UncertainConstant(string name, Expression lo, Expression hi) =>
        Signal(name, SignalKind.UncertainConstant, lo, hi);

    /// <summary>Names a constant, so that reports list it. Returns its value.</summary>
    public Expression Parameter(string name, Expression value) => Parameter(name, value, isOverridden: false);

    /// <summary>Gives a state its rate, from time, states and signals.</summary>
    public void Rate(Expression state, Expression rate)
    {
        if (!rates.TryAdd(AsState(state), Formula(rate)))
        {
            throw new DesignException($"the state {state} has two rates", "keep one of them");
        }
    }

    /// <summary>Declares the next measurement, from time, states and signals.</summary>
    public void Output(string name, Expression value)
    {
        Limits.Require(outputs.Count + 1, Limits.Outputs, "outputs");
        var formula = Formula(value);
        outputs.Add(new(Declare(name).Name, formula));
    }

    /// <summary>The error of a state, true minus estimate: <c>e.x</c>.</summary>
    public Expression ErrorOf(Expression state) => Plant.ErrorOf(AsState(state));

    /// <summary>The gain's entry for a state and an output. Declare every output first.</summary>
    /// <param name="state">The entry's row.</param>
    /// <param name="output">The entry's column; it may be left out where there is one output.</param>
    public Expression GainOf(Expression state, string? output = null)
    {
        var row = AsState(state);
        if (output is null ? outputs.Count != 1 : !outputs.Exists(y => y.Name == output))
        {
            throw new DesignException(
                output is null ? $"L.{row} does not say which output it is for" : $"{output} is not an output",
                outputs.Count == 0
                    ? "declare the outputs"
                    : $"write {string.Join(" or ", outputs.Select(y => Plant.GainOf(row, y.Name)))}");
        }

        return Plant.GainOf(row, outputs.Count == 1 ? null : output);
    }

    internal Expression Parameter(string name, Expression value, bool isOverridden)
    {
        Constant.Require(value, $"the parameter {name}");
        parameters.Add(new(Declare(name).Name, value, isOverridden));
        return value;
    }

    internal void Warn(string code, string message) => warnings.Add(new(code, message));

    private Variable[] Errors() => [.. states.Select(Plant.ErrorOf)];

    private Variable Declare(string name)
    {
        Names.Require(name);
        return names.Add(name) ? new(name) : throw new DesignException($"{name} is declared twice", "rename one");
    }

    private Variable AsState(Expression state) =>
        state.Symbol is { } symbol && states.Contains(symbol)
            ? symbol
            : throw new DesignException($"{state} is not a state", $"the states are {string.Join(", ", states)}");

    internal Expression Signal(string name, SignalKind kind, Expression lo, Expression hi)
    {
        Limits.Require(signals.Count + 1, Limits.Signals, "inputs, disturbances and uncertain constants");
        if (!Constant.IsPoint(lo, hi))
        {
            signals.Add(new(Declare(name), kind, lo, hi));
            return signals[^1].Variable;
        }

        Declare(name);
        if (kind == SignalKind.Input)
        {
            Warn("constant-input", $"The input {name} can only be {lo}, so the observer takes it as that constant.");
        }

        return lo;
    }

    private Expression Formula(Expression formula)
    {
        Limits.RequireModest(formula);
        var allowed = states.Concat(signals.Select(signal => signal.Variable)).Append(Plant.Time);
        if (formula.Variables.Except(allowed).FirstOrDefault() is { } stranger)
        {
            throw new DesignException(
                $"the plant's equations cannot depend on {stranger}",
                "use states, inputs, disturbances, parameters and t; the observer's equations are derived from them");
        }

        try
        {
            expansion.Expand(formula);
            Limits.RequireTotalWork(work += expansion.Work, "the plant");
        }
        catch (DivideByZeroException)
        {
            throw new DesignException("division by zero: a denominator cancels to 0", "check the denominators");
        }

        Constant.RequireParts(formula, checkedParts);
        return formula;
    }
}
