using Obsynth.Model;
using Obsynth.Sos;

namespace Obsynth.Outer;

/// <summary>
/// The programme (D_d) of Mohan, Liu and Vasudevan. Along a motion v falls, and it ends non-negative in the target, so
/// it starts non-negative for a good pair of error and gain, from every plant start. For that pair w is at least 1.
/// </summary>
internal sealed class OuterProgram
{
    private readonly SosConstraint atStart, atEnd;
    private readonly SosConstraint[] alongMotions;
    private readonly double leastDenominator;

    public OuterProgram(Design design, Dynamics dynamics, Mean starts, int degree, int seed)
    {
        var (states, bound, gains) = (dynamics.States, Chart.Of(design.Bound), Chart.Of(design.Gains));
        var (initial, errors, target) = (Chart.Of(design.Initial), Chart.Of(design.Error), bound.Within(design.Target));
        var (t, time) = (Plant.Time, SemialgebraicSet.Box([Plant.Time]));

        var v = Program.NewPolynomial([t, .. states.Free, .. bound.Free, .. gains.Free], degree);
        var w = Program.NewPolynomial([.. errors.Free, .. gains.Free], degree);
        var first = v.At(t, -1)
            .Substitute(states.CoordinatesOf(x => initial.ToUser[x]))
            .Substitute(bound.CoordinatesOf(e => errors.ToUser[e]));
        var last = v.At(t, 1).Substitute(bound.CoordinatesOf(e => target.ToUser[e]));

        Program.RequireNonnegative(w, on: errors.Set * gains.Set);
        atStart = Program.RequireNonnegative(w - starts.Of(first) - 1, on: errors.Set * gains.Set);
        atEnd = Program.RequireNonnegative(last, on: states.Set * target.Set * gains.Set);
        alongMotions = [.. dynamics.Corners.Select(rates =>
            Program.RequireNonnegative(-v.LieDerivative(rates), on: time * states.Set * bound.Set * gains.Set))];
        Program.Minimize(Mean.Over(design.Error, seed).Of(Mean.Over(design.Gains, seed).Of(w)));

        (W, Degree, leastDenominator) = (w, degree, dynamics.LeastDenominator);
    }

    public SosProgram Program { get; } = new();

    public int Degree { get; }

    /// <summary>In the coordinates of E and L.</summary>
    public DecisionPolynomial W { get; }

    /// <summary>What w is at least on every good pair: 1, less all that the solution's remainders could hide.</summary>
    public double Level(SosSolution solution) =>
        1 - 1e-9 - solution.ChebyshevRemainder(atStart) - solution.ChebyshevRemainder(atEnd)
        - 2 * alongMotions.Max(solution.ChebyshevRemainder) / leastDenominator;
}
