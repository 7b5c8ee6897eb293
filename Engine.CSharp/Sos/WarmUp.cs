using Obsynth.Algebra;

namespace Obsynth.Sos;

/// <summary>
/// Has the runtime compile the solver on a spare core while the caller reads its input. That takes about as long as a
/// small solve does.
/// </summary>
internal static class WarmUp
{
    public static void Start() => Task.Run(() =>
    {
        var (program, x, y) = (new SosProgram(), new Variable("x"), new Variable("y"));
        var p = program.NewPolynomial([x, y], 2);
        var rates = new Dictionary<Variable, Polynomial> { [x] = y, [y] = x };
        program.RequireNonnegative(p + p.LieDerivative(rates) - (Polynomial)x * y, SemialgebraicSet.Ball([x, y]), 4);
        program.Minimize(p.At(x, 0).At(y, 0));
        var solution = program.Solve(new() { Threads = 1 });
        return solution.HasValues ? solution.ChebyshevRemainder(program.Constraints[0]) : 0;
    });
}
