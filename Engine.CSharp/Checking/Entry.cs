using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Checking;

/// <summary>
/// Where motions start: the plant anywhere in X, and the error in the part of E where each polynomial of
/// <paramref name="set"/> is at most 1.
/// </summary>
internal sealed class Entry(Tube tube, IReadOnlyList<Polynomial> set)
{
    /// <summary>The name of the witness that a funnel is low at the start.</summary>
    public const string DepthName = "entry";

    private readonly Design design = tube.Design;
    private readonly Section first = tube.Sections[0];

    /// <summary>Polynomials that must be positive for what the tube holds to start inside it.</summary>
    public IEnumerable<(string Name, Polynomial Margin, Domain Domain)> Inside()
    {
        var (frame, point) = (tube.Pieces[0].Frame, InBox(tube.HoldsError ? design.Error : design.Initial));
        var domain = new Domain(tube.HoldsError ? Errors(point) : Starts(point));
        return frame.WithinLimits(point)
            .Select(limit => ($"{Domain.Name("limit", limit.State)} entry", limit.Margin, domain))
            .Prepend(($"{tube.Subject} entry", Domain.Ball(frame.CoordinatesAtStart(point)), domain));
    }

    /// <summary>
    /// Minus the funnel's value at the start. It relies on <see cref="Inside"/> for the error's coordinates.
    /// </summary>
    public Requirement Depth()
    {
        var x = first.States.Count > 0 ? InBox(design.Initial) : [];
        Polynomial[] e = [.. first.Errors.Select(error => error.At(Scaled.Time, -1))];
        var substitution = new Substitution(first.AtStart(x, e));
        var domain = new Domain(
            [.. Starts(x), .. Domain.Balls("error tube", [.. first.ErrorCoordinates]), .. Errors(e)]);
        return new(DepthName, domain, [(0, v => -substitution.Apply(v))]);
    }

    /// <summary>The points of a region's box. A fixed rational coordinate needs no variable.</summary>
    private static Polynomial[] InBox(Region region) =>
        [.. region.Variables.Select((variable, i) => region.Box.TryGetValue(variable, out var range)
            ? range.Mid + range.Radius * (Polynomial)Scaled.Start(i)
            : throw new RejectedException($"the design gives {variable} no range"))];

    private static IEnumerable<Constraint> Named(
        string name, IEnumerable<Polynomial> margins, IReadOnlyList<Variable> variables, Polynomial[] point) =>
        point.Length == 0
            ? []
            : Domain.Numbered(name, margins.Select(m => m.Substitute(variables.Zip(point).ToDictionary())));

    private IEnumerable<Constraint> Starts(Polynomial[] x) =>
        Named("initial", RationalRegion.Outer(design.Initial), design.Plant.States, x)
            .Concat(Named("envelope", RationalRegion.Outer(design.Envelope), design.Plant.States, x));

    private IEnumerable<Constraint> Errors(Polynomial[] e) =>
        Named("error", RationalRegion.Outer(design.Error), design.Plant.Errors, e)
            .Concat(Named("set", set.Select(w => 1 - w), design.Plant.Errors, e));
}
