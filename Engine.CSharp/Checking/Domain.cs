using System.Globalization;
using Obsynth.Algebra;

namespace Obsynth.Checking;

/// <summary>What a constraint says of its polynomial.</summary>
internal enum ConstraintKind
{
    /// <summary>It is not negative, anywhere that a motion can be.</summary>
    Ambient,

    /// <summary>
    /// It is not negative, and that singles out the place in question, such as the outside of the target.
    /// </summary>
    Defining,

    /// <summary>It is zero.</summary>
    Equality,
}

/// <summary>A named polynomial in scaled variables, for which a witness may give a multiplier.</summary>
internal sealed record Constraint(string Name, Polynomial Margin, ConstraintKind Kind = ConstraintKind.Ambient);

/// <summary>The points of the unit box at which some constraints hold.</summary>
internal sealed class Domain(IEnumerable<Constraint> constraints)
{
    /// <summary>The name under which a witness gives its plain sum of squares.</summary>
    public const string Plain = "1";

    public IReadOnlyList<Constraint> Constraints { get; } = [.. constraints];

    /// <summary>The unit ball's shadow on its first coordinate, on its first two, and so on.</summary>
    public static IEnumerable<Constraint> Balls(string name, IReadOnlyList<Polynomial> coordinates) =>
        Numbered(name, coordinates.Select((_, i) => Ball(coordinates.Take(i + 1))));

    public static Polynomial Ball(IEnumerable<Polynomial> coordinates) =>
        1 - Polynomial.Sum(coordinates.Select(z => z * z));

    public static IEnumerable<Constraint> Numbered(string name, IEnumerable<Polynomial> margins) =>
        margins.Select((margin, i) => new Constraint(Name(name, i), margin));

    public static string Name(string name, int index) => string.Create(CultureInfo.InvariantCulture, $"{name} {index}");

    /// <summary>The constraint of this name. A scaled variable's name stands for its range, 1 − z² ≥ 0.</summary>
    public Constraint Find(string name) =>
        name == Plain ? new(name, 1)
        : Scaled.Is(new(name)) ? new(name, Ball([new Variable(name)]))
        : Constraints.FirstOrDefault(constraint => constraint.Name == name)
            ?? throw new RejectedException($"a witness uses '{name}', which is not known to hold there");

    public Domain With(params IEnumerable<Constraint> more) => new(Constraints.Concat(more));

    public Domain At(Variable variable, int value) =>
        new(Constraints.Select(constraint => constraint.Margin.Variables.Contains(variable)
            ? constraint with { Margin = constraint.Margin.At(variable, value) }
            : constraint));
}
