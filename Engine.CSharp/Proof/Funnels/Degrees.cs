using Obsynth.Algebra;
using Obsynth.Checking;

namespace Obsynth.Proof.Funnels;

/// <summary>The degree to which slopes are enclosed, and a funnel's degrees in time, state and error.</summary>
internal readonly record struct Degrees(int Order, int Time, int State, int Error)
{
    public override string ToString() => $"{Order}:{Time}{State}{Error}";

    /// <summary>The monomials within these degrees. The highest powers of state and error do not meet.</summary>
    public IEnumerable<Monomial> Monomials(IEnumerable<Variable> states, IEnumerable<Variable> errors)
    {
        var (times, xs, es) = (Monomial.UpTo([Scaled.Time], Time), Monomial.UpTo(states, State), Monomial.UpTo(errors, Error));
        var joint = Math.Max(State + 2, Error);
        return from t in times from x in xs from e in es where x.Degree + e.Degree <= joint select t * x * e;
    }
}
