using System.Diagnostics;
using Obsynth.Algebra;
using Obsynth.Solvers;
using Obsynth.Sos;

namespace Obsynth.Benchmarks;

/// <summary>A funnel for the error of the paper's nonlinear example, over any number of pieces of time.</summary>
internal static class ChainProgram
{
    /// <summary>The argument that has this program solve one chain, so that its memory can be measured.</summary>
    public const string Verb = "--solve-chain";

    private static readonly Variable T = new("t");
    private static readonly Variable[] X = [new("x1"), new("x2")], E = [new("e1"), new("e2")];

    /// <summary>
    /// Prints the equations, the iterations, the seconds and the bytes allocated, from building to solution.
    /// </summary>
    public static void Solve(int pieces)
    {
        var settings = new SolverSettings { GapTolerance = 1e-3, FeasibilityTolerance = 1e-9, TracePenalty = 1e-8 };

        // Compiling the solver would otherwise flatter the ratio of a long chain to a short one.
        Build(2).Solve(settings);
        var (clock, before) = (Stopwatch.StartNew(), GC.GetTotalAllocatedBytes());
        var program = Build(pieces);
        var solution = program.Solve(settings);
        Console.Write($"{program.Measure().Equations} {solution.Iterations} {clock.Elapsed.TotalSeconds} ");
        Console.Write(solution.Status == SolverStatus.Optimal ? GC.GetTotalAllocatedBytes() - before : double.NaN);
    }

    private static SosProgram Build(int pieces)
    {
        var (program, half) = (new SosProgram(), 0.5 / pieces);
        Polynomial x1 = X[0], x2 = X[1], e1 = E[0], e2 = E[1];
        var (time, states, errors) = (1 - (Polynomial)T * T, 1 - x1 * x1 - x2 * x2, 1 - e1 * e1 - e2 * e2);
        var rates = new Dictionary<Variable, Polynomial>
        {
            [T] = 1,
            [X[0]] = half * (x1 * x2 - x1),
            [X[1]] = half * -x2,
            [E[0]] = half * (x1 * x2 - (x1 - e1) * (x2 - e2) - 10 * e1),
            [E[1]] = half * -e2,
        };
        void Join(DecisionPolynomial step) =>
            program.RequireSumOfSquares(step, [new(1, Basis(0, 1, 1)), new(states, Basis(0, 0, 1))]);

        var w = program.NewPolynomial(Basis(0, 0, 2, 2));
        var before = w;
        for (var k = 0; k < pieces; k++)
        {
            var v = program.NewPolynomial(Basis(2, 2, 2, 2));
            Join(before - v.At(T, -1));
            program.RequireSumOfSquares(-v.LieDerivative(rates), [
                new(1, Basis(1, 2, 2)),
                new(time, Basis(0, 2, 2)),
                new(states, Basis(1, 1, 2)),
                new(errors, Basis(1, 2, 1))]);
            before = v.At(T, 1);
        }

        Join(before - 400 * (e1 * e1 + e2 * e2));
        program.Minimize(w.Apply(m => m.PowerOf(E[0]) switch { 2 => 0.06, 0 => 0.004, _ => 0 }));
        return program;
    }

    private static Monomial[] Basis(int time, int state, int error, int leastError = 1) =>
        [.. from a in Monomial.UpTo([T], time)
            from b in Monomial.UpTo(X, state)
            from c in Monomial.UpTo(E, error)
            where c.Degree >= leastError
            select a * b * c];
}
