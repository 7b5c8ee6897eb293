using Obsynth.Algebra;
using Obsynth.Checking.Enclosures;
using Obsynth.Model;

namespace Obsynth.Checking;

/// <summary>The conditions on a funnel along a chain of pieces, derived from the design and the gain.</summary>
internal sealed class Tube
{
    /// <summary>The name of a wall's constraint that the flow is not strictly inward.</summary>
    public const string Outflow = "outflow";

    /// <param name="design">The design.</param>
    /// <param name="pieces">The pieces. They must cover the horizon, and all have the same kinds of ellipsoid.</param>
    /// <param name="gain">The gain's entries, row by row; unused where the error has no ellipsoid.</param>
    public Tube(Design design, IReadOnlyList<Piece> pieces, IReadOnlyList<Rational> gain)
    {
        Rational[] starts = [0, .. pieces.Select(piece => piece.End)];
        RejectedException.Unless(
            starts[^1] == 1 && pieces.Index().All(p => starts[p.Index] < p.Item.End),
            "the pieces do not cover the horizon");
        RejectedException.Unless(
            pieces.All(piece => Fits(piece.Plant, pieces[0].Plant) && Fits(piece.Error, pieces[0].Error)),
            "a piece's ellipsoids do not fit the plant");
        RejectedException.Unless(
            pieces.All(piece => piece.Error?.Limits.All(limit => limit is null) ?? true),
            "only the plant's ellipsoid may have limits");
        var terms = new Terms(design);
        (Design, Pieces) = (design, pieces);
        Sections = [.. pieces.Select((piece, k) => new Section(design, terms, starts[k], piece, gain))];
        Exits = [.. Enumerable.Range(0, pieces.Count).SelectMany(ExitsOf)];

        bool Fits(Frame? frame, Frame? first) => frame is null ? first is null : first is not null && frame.Fits(design.Plant.States.Count);
    }

    public Design Design { get; }

    public IReadOnlyList<Piece> Pieces { get; }

    public IReadOnlyList<Section> Sections { get; }

    /// <summary>Every place where a motion could fail.</summary>
    public IReadOnlyList<Exit> Exits { get; }

    public Flow FlowAt(int order) => (k, variables) => Sections[k].Rates(order, variables);

    /// <summary>How fast the funnel falls along the motions in piece <paramref name="k"/>.</summary>
    public Requirement Fall(int k, Flow flow) =>
        new(Domain.Name("fall", k), Sections[k].Domain, [(k, v => -v.LieDerivative(flow(k, v.Variables)))]);

    /// <summary>How far the funnel steps down from piece <paramref name="k"/> to the next, inside both.</summary>
    public Requirement Step(int k)
    {
        var (next, section) = (Next(k), Sections[k + 1]);
        var substitution = new Substitution(next);
        var domain = End(k).With([
            .. Domain.Balls("next plant tube", [.. section.StateCoordinates.Select(z => next[z])]),
            .. Domain.Balls("next error tube", [.. section.ErrorCoordinates.Select(z => next[z])])]);
        return new(Domain.Name("step", k), domain, [(k, AtEnd), (k + 1, v => -substitution.Apply(v))]);
    }

    private static Polynomial AtEnd(Polynomial p) => p.At(Scaled.Time, 1);

    private Domain End(int k) => Sections[k].Domain.At(Scaled.Time, 1);

    /// <summary>The next piece's variables at its start, in this piece's.</summary>
    private Dictionary<Variable, Polynomial> Next(int k) =>
        Sections[k + 1].AtStart([.. Sections[k].States.Select(AtEnd)], [.. Sections[k].Errors.Select(AtEnd)]);

    private IEnumerable<Exit> ExitsOf(int k)
    {
        var (section, isLast) = (Sections[k], k == Sections.Count - 1);
        (string, ExitKind, IReadOnlyList<Variable>)[] balls =
            [("plant", ExitKind.PlantTube, section.StateCoordinates), ("error", ExitKind.ErrorTube, section.ErrorCoordinates)];
        foreach (var (name, kind, coordinates) in balls.Where(ball => ball.Item3.Count > 0))
        {
            yield return Wall(Domain.Name($"{name} wall", k), kind, 0, k, Domain.Ball([.. coordinates]));
            if (!isLast)
            {
                var next = Next(k);
                yield return Outside(Domain.Name($"{name} handover", k), kind, 0, k, Domain.Ball(coordinates.Select(z => next[z])));
            }
        }

        foreach (var (i, margin) in Pieces[k].Plant?.WithinLimits(section.States) ?? [])
        {
            yield return Wall(Domain.Name($"{Domain.Name("limit", i)} wall", k), ExitKind.Limit, i, k, margin);
        }

        foreach (var (i, margin) in (isLast ? null : Pieces[k + 1].Plant)?.WithinLimits(section.States) ?? [])
        {
            var name = Domain.Name($"{Domain.Name("limit", i)} handover", k);
            yield return Outside(name, ExitKind.Limit, i, k, AtEnd(margin));
        }

        foreach (var (face, margin) in section.Bound.Index())
        {
            yield return Wall(Domain.Name($"{Domain.Name("bound", face)} wall", k), ExitKind.Bound, face, k, margin);
        }

        if (isLast && section.Errors.Count > 0)
        {
            foreach (var (face, margin) in RationalRegion.Inner(Design.Target, RationalRegion.BoxAround(Design.Bound)).Index())
            {
                yield return Outside(Domain.Name("target", face), ExitKind.Target, face, k, AtEnd(margin.Substitute(section.Point)));
            }
        }
    }

    /// <summary>Where a margin is zero, and the flow does not strictly raise it.</summary>
    private Exit Wall(string name, ExitKind kind, int face, int k, Polynomial margin) =>
        new(name, kind, face, k, flow => new(
            name,
            Sections[k].Domain.With(
                new Constraint("wall", margin, ConstraintKind.Equality),
                new Constraint(Outflow, -margin.LieDerivative(flow(k, margin.Variables)), ConstraintKind.Defining)),
            [(k, v => v)]));

    /// <summary>Where a margin is not positive at the end of a piece.</summary>
    private Exit Outside(string name, ExitKind kind, int face, int k, Polynomial margin) =>
        new(name, kind, face, k, _ => new(name, End(k).With(new Constraint("outside", -margin, ConstraintKind.Defining)), [(k, AtEnd)]));
}
