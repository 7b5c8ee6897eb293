using Obsynth.Algebra;
using Obsynth.Checking.Enclosures;
using Obsynth.Model;

namespace Obsynth.Checking;

/// <summary>The conditions on a funnel along a chain of pieces, derived from the design and the gain.</summary>
internal sealed class Tube
{
    /// <summary>The name of a wall's constraint that the flow is not strictly inward.</summary>
    public const string Outflow = "outflow";

    private Tube(Design design, IReadOnlyList<Piece> pieces, IReadOnlyList<Rational>? gain, IReadOnlyList<Piece>? plant)
    {
        (Design, Pieces, HoldsError) = (design, pieces, gain is not null);
        RejectedException.Unless(
            pieces.Count > 0 && pieces[^1].End == 1 && Spans(pieces).All(span => span.Radius.Sign > 0),
            $"the {Subject}'s pieces do not cover the horizon");
        RejectedException.Unless(
            pieces.All(piece => piece.Frame.Fits(design.Plant.States.Count)),
            $"a frame of the {Subject} does not fit the design");
        RejectedException.Unless(
            !HoldsError || pieces.All(piece => piece.Frame.Limits.All(limit => limit is null)),
            "only the plant's frames may have limits");
        var terms = new Terms(design);
        Sections = [.. pieces.Zip(Spans(pieces), (piece, span) => gain is null
            ? new Section(design, terms, span, piece.Frame, null, [])
            : new Section(design, terms, span, plant is null ? null : During(plant, span), piece.Frame, gain))];
        Exits = [.. Enumerable.Range(0, pieces.Count).SelectMany(ExitsOf)];
    }

    public Design Design { get; }

    public IReadOnlyList<Piece> Pieces { get; }

    /// <summary>Whether its pieces are for the error, and not for the plant.</summary>
    public bool HoldsError { get; }

    public string Subject => HoldsError ? "error" : "plant";

    public IReadOnlyList<Section> Sections { get; }

    /// <summary>Every place where a motion could fail.</summary>
    public IReadOnlyList<Exit> Exits { get; }

    public static Tube OfPlant(Design design, IReadOnlyList<Piece> pieces) => new(design, pieces, null, null);

    /// <param name="design">The design.</param>
    /// <param name="pieces">The error's pieces. Each must lie within one of the plant's.</param>
    /// <param name="gain">The gain's entries, row by row.</param>
    /// <param name="plant">A tube that the plant is known to keep to, if any.</param>
    public static Tube OfError(
        Design design, IReadOnlyList<Piece> pieces, IReadOnlyList<Rational> gain, IReadOnlyList<Piece>? plant) =>
        new(design, pieces, gain, plant);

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

    private static IEnumerable<Interval> Spans(IReadOnlyList<Piece> pieces) =>
        pieces.Select((piece, k) => new Interval(k == 0 ? 0 : pieces[k - 1].End, piece.End));

    private static Frame During(IReadOnlyList<Piece> pieces, Interval span) =>
        pieces.Zip(Spans(pieces), (piece, whole) => whole.Contains(span.Lo) && whole.Contains(span.Hi)
                ? piece.Frame.During((span - whole.Mid) * (1 / whole.Radius))
                : null)
            .FirstOrDefault(frame => frame is not null)
        ?? throw new RejectedException("a piece of the error's tube straddles two of the plant's");

    private static Polynomial AtEnd(Polynomial p) => p.At(Scaled.Time, 1);

    private Domain End(int k) => Sections[k].Domain.At(Scaled.Time, 1);

    /// <summary>The next piece's variables at its start, in this piece's.</summary>
    private Dictionary<Variable, Polynomial> Next(int k) =>
        Sections[k + 1].AtStart([.. Sections[k].States.Select(AtEnd)], [.. Sections[k].Errors.Select(AtEnd)]);

    private IEnumerable<Exit> ExitsOf(int k)
    {
        var (section, isLast) = (Sections[k], k == Sections.Count - 1);
        var (kind, coordinates) = HoldsError
            ? (ExitKind.ErrorTube, section.ErrorCoordinates)
            : (ExitKind.PlantTube, section.StateCoordinates);
        yield return Wall(Domain.Name($"{Subject} wall", k), kind, 0, k, Domain.Ball([.. coordinates]));
        if (!isLast)
        {
            var next = Next(k);
            yield return Outside(
                Domain.Name($"{Subject} handover", k), kind, 0, k, Domain.Ball(coordinates.Select(z => next[z])));
        }

        foreach (var (i, margin) in Pieces[k].Frame.WithinLimits(section.States))
        {
            yield return Wall(Domain.Name($"{Domain.Name("limit", i)} wall", k), ExitKind.Limit, i, k, margin);
        }

        foreach (var (i, margin) in isLast ? [] : Pieces[k + 1].Frame.WithinLimits(section.States))
        {
            var name = Domain.Name($"{Domain.Name("limit", i)} handover", k);
            yield return Outside(name, ExitKind.Limit, i, k, AtEnd(margin));
        }

        foreach (var (face, margin) in section.Bound.Index())
        {
            yield return Wall(Domain.Name($"{Domain.Name("bound", face)} wall", k), ExitKind.Bound, face, k, margin);
        }

        if (isLast && HoldsError)
        {
            foreach (var (face, margin) in RationalRegion.Inner(Design.Target, RationalRegion.BoxAround(Design.Bound))
                .Index())
            {
                yield return Outside(
                    Domain.Name("target", face), ExitKind.Target, face, k, AtEnd(margin.Substitute(section.Point)));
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
        new(name, kind, face, k, _ =>
            new(name, End(k).With(new Constraint("outside", -margin, ConstraintKind.Defining)), [(k, AtEnd)]));
}
