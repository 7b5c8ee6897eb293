using Obsynth.Algebra;
using Obsynth.Solvers;
using Obsynth.Sos;
using static Obsynth.Solvers.SolverKind;
using static Obsynth.Tests.Solvers.WithAttribute;
using static Obsynth.Tests.Sos.KnownPrograms;

namespace Obsynth.Tests.Solvers;

public sealed class EverySolverTests
{
    private static readonly Polynomial x = X, y = Y;

    [Theory, With(Embedded), With(Csdp), With(Sdpa), With(Mosek)]
    public void Published_optima_are_reproduced(SolverKind solver)
    {
        AssertOptimum(1.95636, RegionOfAttraction(), solver, 1e-5);
        AssertOptimum(3.437648, InvariantSet(), solver, 1e-5);
        AssertOptimum(3, GoldsteinPrice(), solver, 1e-4);
        AssertOptimum(-1.031628, Camel(), solver);
        AssertOptimum(0, MotzkinOnBox(), solver);
        AssertOptimum(2, MaximumOnTwoPoints(), solver);
    }

    [Theory, With(Embedded), With(Csdp), With(Sdpa), With(Mosek)]
    public void Infeasible_programmes_give_no_values(SolverKind solver)
    {
        var negative = new SosProgram();
        negative.RequireNonnegative(x - 0.5, SemialgebraicSet.Box([X]));
        var contrary = new SosProgram();
        var p = contrary.NewPolynomial([X, Y], 2);
        contrary.RequireNonnegative(p - 1, SemialgebraicSet.Ball([X, Y]));
        contrary.RequireNonnegative(x - p, SemialgebraicSet.Box([X, Y]));
        contrary.Minimize(p.Apply(monomial => BoxIntegral(monomial, 2)));

        Assert.All([MotzkinAsSquares(), negative, contrary], program =>
        {
            var solution = program.Solve(Settings(solver));
            Assert.Equal(
                (SolverStatus.Infeasible, false, false), (solution.Status, solution.HasValues, solution.IsFeasible));
            Assert.Throws<InvalidOperationException>(() => solution.Value(1.0));
        });
    }

    [Theory, With(Embedded), With(Csdp), With(Sdpa), With(Mosek)]
    public void Unbounded_programmes_are_reported(SolverKind solver)
    {
        static SosProgram Maximising(Func<DecisionPolynomial[], DecisionPolynomial> objective)
        {
            var program = new SosProgram();
            DecisionPolynomial[] u = [program.NewScalar(), program.NewScalar(), program.NewScalar()];
            program.RequireNonnegative(u[0] + u[1] + (x * x - x), SemialgebraicSet.Box([X]));
            program.Maximize(objective(u));
            return program;
        }

        // Into the cone; along a direction that no equation sees; and by an unknown that is in none.
        Assert.All(
            [Maximising(u => u[0] + u[1]), Maximising(u => u[0] - 2 * u[1]), Maximising(u => u[2] - u[0] - u[1])],
            program => Assert.Equal(SolverStatus.Unbounded, program.Solve(Settings(solver)).Status));
    }

    [Theory, With(Embedded), With(Csdp), With(Sdpa), With(Mosek)]
    public void Repeated_constraints_and_dependent_unknowns_do_no_harm(SolverKind solver)
    {
        var program = new SosProgram();
        var (a, b, c, _) = (program.NewScalar(), program.NewScalar(), program.NewScalar(), program.NewScalar());
        var circle = new SemialgebraicSet([], [1 - x * x - y * y, 2 - 2 * x * x - 2 * y * y]);
        program.RequireNonnegative(a + b + c - (x + y), circle);
        program.RequireNonnegative(a + b + c - (x + y), circle);
        program.RequireZero((a - 2 * c) * (1 + x) - (3 + 3 * x));
        program.Minimize(a + b + c + 10);

        var solution = AssertOptimum(10 + Math.Sqrt(2), program, solver);

        Assert.Equal(3, solution.Scalar(a - 2 * c), 1e-9);
    }

    [Theory, With(Embedded), With(Csdp), With(Sdpa), With(Mosek)]
    public void Equations_that_depend_on_each_other_become_conditions(SolverKind solver)
    {
        // A multiple of 1 − x² vanishes at ±1, which ties its five coefficients to the three of its factor.
        var program = new SosProgram();
        var p = program.NewPolynomial([X], 4);
        program.RequireSumOfSquares(p, [new(1 - x * x, Monomial.UpTo([X], 1))]);
        program.RequireZero(p.At(X, 0) - 1);
        program.RequireZero(p.Derivative(X).At(X, 0) - 2);
        program.Minimize(p.At(X, 0.5));

        var solution = AssertOptimum(0.75 * 1.5 * 1.5, program, solver);

        Assert.Equal(0, solution.Scalar(p.At(X, -1)), 1e-12);
    }

    [Theory, With(Embedded), With(Csdp), With(Sdpa), With(Mosek)]
    public void Factors_rebuild_the_polynomial_up_to_the_remainder(SolverKind solver)
    {
        var program = new SosProgram();
        var bound = program.NewScalar();
        Monomial[] basis = [Monomial.Of(X), Monomial.Of(Y), Monomial.Of(X, 2), Monomial.Of(X) * Monomial.Of(Y)];
        var constraint = program.RequireSumOfSquares(
            3 * x * x + 2 * x * y + y * y - x.Pow(4) - bound * (x * x),
            [new(1, basis), new(5 - 5 * x * x, basis[..2]), new(0, basis), new(y, [])]);
        program.Maximize(bound);

        var solution = AssertOptimum(1, program, solver);

        var rebuilt = Polynomial.Sum(
            from term in constraint.Terms.Index()
            from row in solution.Factor(constraint, term.Index)
            select term.Item.Weight * Polynomial.Sum(row.Zip(term.Item.Basis, (c, m) => c * (Polynomial)m)).Pow(2));
        var rest = (solution.Value(constraint.Polynomial) - rebuilt)
            .Terms.Sum(term => Math.Abs(term.Coefficient.ToDouble()));
        Assert.Equal(rest, solution.Remainder(constraint), 1e-12);
        Assert.InRange(rest, 0, 1e-5);
    }

    [Theory, With(Embedded), With(Csdp), With(Sdpa), With(Mosek)]
    public void A_limit_on_iterations_or_time_is_reported_and_cancellation_throws(SolverKind solver)
    {
        var (program, settings) = (InvariantSet(), Settings(solver));

        Assert.Equal(SolverStatus.Limit, program.Solve(settings with { MaxIterations = 3 }).Status);
        Assert.Equal(SolverStatus.Limit, program.Solve(settings with { TimeLimit = TimeSpan.Zero }).Status);
        Assert.Throws<OperationCanceledException>(() => program.Solve(settings, null, new(canceled: true)));
    }

    [Theory, With(Embedded), With(Csdp), With(Sdpa), With(Mosek)]
    public void A_tolerance_that_cannot_be_met_is_not_called_optimal(SolverKind solver)
    {
        var solution = InvariantSet().Solve(Settings(solver) with { GapTolerance = 1e-20 });

        Assert.Equal(SolverStatus.Inaccurate, solution.Status);
        Assert.Equal(3.437648, solution.Objective, 1e-4);
    }

    private static SosSolution AssertOptimum(
        double expected, SosProgram program, SolverKind solver, double within = 5e-6)
    {
        var solution = program.Solve(Settings(solver));
        Assert.True(solution.Status is SolverStatus.Optimal or SolverStatus.Inaccurate,
            $"{solution.Status} {solution.Message}");
        Assert.Equal(expected, solution.Objective, within);
        return solution;
    }
}
