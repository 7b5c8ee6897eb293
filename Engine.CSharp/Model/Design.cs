using Obsynth.Algebra;

namespace Obsynth.Model;

/// <summary>A plant, and what is asked of its observer. Parameters have been replaced by their values.</summary>
public sealed record Design
{
    internal Design(
        string name, Plant plant, Region initial, Region error, Region target, Region gains, Expression horizon)
    {
        (Name, Plant, Horizon) = (name, plant, horizon);
        (Initial, Error, Target, Gains) = (initial, error, target, gains);
    }

    /// <summary>The system's name.</summary>
    public string Name { get; internal init; }

    /// <summary>The plant and its sensors.</summary>
    public Plant Plant { get; internal init; }

    /// <summary>X: where the plant may start. It may fix states.</summary>
    public Region Initial { get; internal init; }

    /// <summary>E: the initial errors considered.</summary>
    public Region Error { get; internal init; }

    /// <summary>The bound that the error must keep instead of E, where one is stated.</summary>
    public Region? Transient { get; internal init; }

    /// <summary>Where the error must be at the horizon. Taken within the bound, it may leave errors free.</summary>
    public Region Target { get; internal init; }

    /// <summary>L: the gains allowed, over <see cref="Plant.GainEntries"/>. It may fix entries.</summary>
    public Region Gains { get; internal init; }

    /// <summary>Where the user vouches that the plant stays. It may leave states free.</summary>
    public Region? Envelope { get; internal init; }

    /// <summary>The deadline, a positive constant.</summary>
    public Expression Horizon { get; internal init; }

    /// <summary>The degree of the paper's relaxation, where one is stated.</summary>
    public int? Degree { get; internal init; }

    /// <summary>The named constants that the design was made with.</summary>
    public IReadOnlyList<Parameter> Parameters { get; internal init; } = [];

    /// <summary>What is allowed in the design, but may not be what its author meant.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>The bound that the error must keep throughout.</summary>
    internal Region Bound => Transient ?? Error;

    /// <summary>This design with another degree. An odd one is rounded up, with a warning.</summary>
    /// <exception cref="DesignException">The degree is not positive, or is past the limit.</exception>
    public Design WithDegree(int degree)
    {
        const string Code = "odd-degree";
        var even = EvenDegree(degree);
        var others = Warnings.Where(warning => warning.Code != Code);
        var rounded = new Warning(Code, $"The degree must be even, so {degree} was rounded up to {even}.");
        return this with { Degree = even, Warnings = even == degree ? [.. others] : [.. others, rounded] };
    }

    /// <summary>Text in the .obs language that gives this design, with its parameters' values put in.</summary>
    public override string ToString() => DesignText.Of(this);

    internal static int EvenDegree(int degree) => degree switch
    {
        < 1 => throw new DesignException("the degree must be positive", "use 2, 4 or 6"),
        > Limits.Degree => throw new DesignException($"the limit on the degree is {Limits.Degree}", "use 2, 4 or 6"),
        _ => degree + degree % 2,
    };
}
