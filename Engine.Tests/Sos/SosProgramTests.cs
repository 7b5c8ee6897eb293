using Obsynth.Algebra;
using Obsynth.Solvers;
using Obsynth.Sos;
using static Obsynth.Tests.Sos.KnownPrograms;

namespace Obsynth.Tests.Sos;

public sealed class SosProgramTests
{
    private static readonly Polynomial x = X, y = Y;

    [Fact]
    public void Operations_on_an_unknown_polynomial_match_the_exact_ones_on_its_value()
    {
        var (program, value) = (new SosProgram(), 2 - 0.5 * x + 3 * x * y * y - y.Pow(3) / 8);
        var p = program.NewPolynomial([X, Y], 3);
        program.RequireZero(p - value);
        var change = new Dictionary<Variable, Polynomial> { [X] = 1 + 2 * y, [Y] = x * y - 0.25 };

        var solution = program.Solve();

        Assert.Equal(value.Substitute(change), solution.Value(p.Substitute(change)));
        Assert.Equal(value.LieDerivative(change), solution.Value(p.LieDerivative(change)));
        Assert.Equal(value.Derivative(Y) * x - 2 * value, solution.Value(p.Derivative(Y) * x + -p * 2));
        Assert.Equal(value * value, solution.Value(p.Map(monomial => monomial * value)));
        Assert.Equal(8, solution.Scalar(p.Apply(monomial => BoxIntegral(monomial, 2))));
        Assert.Equal([Y], p.At(X, 1).Variables);
        Assert.Empty((p * 0.1 + p * 0.2 - p * 0.3).Support);
    }

    [Fact]
    public void Each_sign_flip_shrinks_the_programme_and_leaves_its_optimum()
    {
        var program = RegionOfAttraction();

        Assert.Equal((249, 85), (program.Measure(useSymmetry: false).Equations, program.Measure().Equations));
        Assert.Equal(program.Solve(new() { UseSymmetry = false }).Objective, program.Solve().Objective, 1e-5);
    }

    [Fact]
    public void A_flip_that_changes_the_objective_a_weight_or_a_condition_is_no_symmetry()
    {
        static double Optimum(Action<SosProgram, DecisionPolynomial> finish)
        {
            var program = new SosProgram();
            var p = program.NewPolynomial([X], 1);
            program.RequireNonnegative(1 - p, SemialgebraicSet.Box([X]));
            program.Maximize(p.At(X, 0));
            finish(program, p);
            return program.Solve().Objective;
        }

        Assert.Equal(0.5, Optimum((program, p) => program.RequireZero(p.Derivative(X) - 0.5)), 1e-6);
        Assert.Equal(0.5, Optimum((program, p) => program.RequireNonnegative(-p, new([-1 - x, 4 - x * x]))), 1e-6);
        Assert.Equal(0.5, Optimum((program, p) =>
        {
            program.RequireNonnegative(p, SemialgebraicSet.Box([X]));
            program.Maximize(p.Derivative(X));
        }), 1e-6);
    }

    [Fact]
    public void Terms_that_no_square_can_reach_must_vanish()
    {
        var program = new SosProgram();
        var (a, b) = (program.NewScalar(), program.NewScalar());
        program.RequireSumOfSquares((a - 2) * x.Pow(3) + (b - a) * (x * x), [new(1, [Monomial.Of(X)])]);
        program.Minimize(b);

        Assert.Equal(2, program.Solve().Objective, 1e-6);
        program.RequireZero(a - 3);
        Assert.Equal(SolverStatus.Infeasible, program.Solve().Status);
    }

    [Theory]
    [InlineData(0.001, 0.003)]
    [InlineData(-500, 200)]
    [InlineData(1, 3)]
    public void A_set_far_from_the_unit_box_is_sampled_where_it_lies(double lo, double hi)
    {
        // Chebyshev's polynomial of degree 6, moved to the interval.
        var u = (2 * x - lo - hi) / (Rational.FromDecimal(hi) - Rational.FromDecimal(lo));
        var chebyshev = 32 * u.Pow(6) - 48 * u.Pow(4) + 18 * u * u - 1;

        Assert.Equal(-1, Minimum(chebyshev, SemialgebraicSet.Box([X], lo, hi)).Solve().Objective, 1e-5);
    }

    [Fact]
    public void A_remainder_in_Chebyshevs_basis_is_the_largest_value_of_a_product_of_his_polynomials()
    {
        // With every square zero, the whole polynomial remains.
        var program = new SosProgram();
        var constraint = program.RequireSumOfSquares(
            (4 * x.Pow(3) - 3 * x) * (8 * y.Pow(4) - 8 * y * y + 1), [new(1, Monomial.UpTo([X, Y], 4))]);
        var reduced = program.Reduce(useSymmetry: false);
        var zero = new SosSolution(program, reduced, new(SolverStatus.Limit, 0, new([], [new(15, 15)], 1, 1)));

        Assert.Equal((7 * 17, 1), (zero.Remainder(constraint), zero.ChebyshevRemainder(constraint)));
    }

    [Fact]
    public void Misuse_is_named()
    {
        var (program, other) = (new SosProgram(), new SosProgram());
        var (p, q) = (program.NewPolynomial([X], 2), other.NewScalar());
        var solution = program.Solve();
        static void Names(string cause, Func<object> misuse) =>
            Assert.Contains(cause, Assert.Throws<ArgumentException>(misuse).Message, StringComparison.Ordinal);

        Names("another programme", () => p + q);
        Names("another programme", () => other.RequireNonnegative(p));
        Names("depends on x", () => solution.Scalar(p));
        Names("not a finite number", () => p * double.NaN);
        Names("twice", () => program.RequireSumOfSquares(p, [new(1, [Monomial.One, Monomial.One])]));
        Names("after the solve", () => solution.Scalar(program.NewScalar()));
        Names("not part of this solve", () => solution.Remainder(program.RequireNonnegative(p)));
        Names("tolerances", () => program.Solve(new() { GapTolerance = 0 }));
        Assert.Throws<ArgumentException>(() => program.Minimize(p));
    }
}
