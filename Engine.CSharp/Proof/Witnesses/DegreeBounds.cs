using Obsynth.Algebra;
using Obsynth.Checking;

namespace Obsynth.Proof.Witnesses;

/// <summary>
/// The even degrees, in each kind of variable and in some unions of kinds, that hold a polynomial. The unions form two
/// laminar families, so each monomial within the bounds is a product of two within half the bounds.
/// </summary>
internal sealed class DegreeBounds
{
    private readonly (Variable[] Group, int Degree)[] bounds;
    private readonly Variable[][] kinds;
    private readonly Variable[] errors;

    /// <param name="variables">The variables that the monomials may use.</param>
    /// <param name="support">The monomials to hold.</param>
    /// <param name="extra">An even degree to add to each bound but that of time.</param>
    public DegreeBounds(IReadOnlyCollection<Variable> variables, IReadOnlyCollection<Monomial> support, int extra)
    {
        Variable[] Of(string letters) => [.. variables.Where(variable => letters.Contains(Scaled.Kind(variable)))];

        kinds = [.. variables.GroupBy(Scaled.Kind).Select(kind => kind.ToArray())];
        Variable[][] groups = [.. kinds, Of("xbe"), [.. variables.Except(Of("t"))], [.. variables], Of("txb")];
        bounds = [.. groups.Where(group => group.Length > 0).Select(group =>
            (group, (support.Max(m => m.DegreeIn(group)) + 1) / 2 * 2
                + (group is [var only] && only == Scaled.Time ? 0 : extra)))];

        // A polynomial that vanishes with the error to second order is a sum of squares that vanish with it. Other
        // monomials in the bases would leave the programme no interior.
        errors = Of("e") is var e && support.All(m => m.DegreeIn(e) >= 2) ? e : [];
    }

    /// <summary>The monomials whose squares, times a weight, keep within the bounds.</summary>
    public IReadOnlyList<Monomial> Basis(Polynomial weight) => Within(weight, power: 2, leastInError: 1);

    /// <summary>The monomials that, times a weight, keep within the bounds.</summary>
    public IReadOnlyList<Monomial> Products(Polynomial weight) => Within(weight, power: 1, leastInError: 2);

    private List<Monomial> Within(Polynomial weight, int power, int leastInError)
    {
        var room = Array.ConvertAll(
            bounds, bound => (bound.Group, Degree: bound.Degree - weight.DegreeIn(bound.Group)));
        bool Fits(Monomial m) => Array.TrueForAll(room, bound => power * m.DegreeIn(bound.Group) <= bound.Degree);

        List<Monomial> all = [Monomial.One];
        foreach (var (i, kind) in kinds.Index())
        {
            var factors = Monomial.UpTo(kind, room[i].Degree / power);
            all = [.. all.SelectMany(_ => factors, (a, b) => a * b).Where(Fits)];
        }

        all.RemoveAll(m => errors.Length > 0 && m.DegreeIn(errors) < leastInError);
        all.Sort(Monomial.Graded);
        return all;
    }
}
