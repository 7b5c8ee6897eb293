using Obsynth.Algebra;
using Obsynth.Checking;

namespace Obsynth.Proof.Funnels;

/// <summary>
/// The degree to which slopes are enclosed, and a funnel's degrees in time, state, error and the last two together.
/// </summary>
internal readonly record struct Degrees(int Order, int Time, int State, int Error, int Joint)
{
    /// <summary>Quadratic in the error and in time, under constant bounds on the slopes.</summary>
    public static Degrees Least { get; } = new(0, 2, 0, 2, 2);

    public override string ToString() => $"{Order}:{Time}{State}{Error}{Joint}";

    /// <summary>The monomials within these degrees.</summary>
    public IEnumerable<Monomial> Monomials(IEnumerable<Variable> states, IEnumerable<Variable> errors)
    {
        var (times, xs, es) =
            (Monomial.UpTo([Scaled.Time], Time), Monomial.UpTo(states, State), Monomial.UpTo(errors, Error));
        var joint = Joint;
        return from t in times from x in xs from e in es where x.Degree + e.Degree <= joint select t * x * e;
    }
}
