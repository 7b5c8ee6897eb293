using Obsynth.Algebra;

namespace Obsynth.Checking;

/// <summary>
/// A polynomial that depends linearly on a funnel's values, and the domain on which it needs a lower bound. Each term
/// maps the value of one piece.
/// </summary>
internal sealed record Requirement(
    string Name, Domain Domain, IReadOnlyList<(int Piece, Func<Polynomial, Polynomial> Map)> Terms)
{
    public Rational LowerBound(Funnel funnel) =>
        Positivity.LowerBound(
            Polynomial.Sum(Terms.Select(term => term.Map(funnel.Values[term.Piece]))),
            Domain,
            funnel.Witnesses.GetValueOrDefault(Name, Witness.None));
}

/// <summary>
/// The rates of a piece's scaled variables that a polynomial needs, to be differentiated along the motions.
/// </summary>
internal delegate IReadOnlyDictionary<Variable, Polynomial> Flow(int piece, IEnumerable<Variable> variables);

/// <summary>What a motion would leave.</summary>
internal enum ExitKind
{
    PlantTube,
    Limit,
    ErrorTube,
    Bound,
    Target,
}

/// <summary>
/// A place in one piece where a motion could fail: some funnel must be higher there than anywhere that motions reach.
/// <paramref name="Face"/> numbers the limited state, or the condition of the bound or of the target.
/// </summary>
internal sealed record Exit(string Name, ExitKind Kind, int Face, int Piece, Func<Flow, Requirement> Height);
