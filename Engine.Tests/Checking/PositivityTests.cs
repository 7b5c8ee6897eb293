using Obsynth.Algebra;
using Obsynth.Checking;

namespace Obsynth.Tests.Checking;

public class PositivityTests
{
    private static readonly Polynomial Z = Scaled.Error(0), S = Scaled.Signal(0);
    private static readonly Domain Everywhere = new([]);
    private static readonly Domain UpperHalf = new([new("half", 2 * Z - 1)]);

    [Fact]
    public void Without_a_witness_the_bound_comes_from_the_coefficients() =>
        Assert.Equal(-4, Positivity.LowerBound(1 + Z * Z - 2 * Z - 3 * S * S, Everywhere, Witness.None));

    [Fact]
    public void A_sum_of_squares_gives_the_exact_minimum()
    {
        var square = new SquareMultiplier(Domain.Plain, [Monomial.One, Monomial.Of(Scaled.Error(0))], [[-2], [4]], -1);
        Assert.Equal(3, Positivity.LowerBound((2 * Z - 1).Pow(2) + 3, Everywhere, By(square)));
    }

    [Fact]
    public void A_multiplier_brings_in_a_constraint() =>
        Assert.Equal(1, Positivity.LowerBound(2 * Z, UpperHalf, By(One("half"))));

    [Fact]
    public void The_bound_is_the_least_over_the_corners() =>
        Assert.Equal(0, Positivity.LowerBound(1 + S * Z * Z + S - S * Z * Z, Everywhere, AtCorners(S)));

    [Fact]
    public void Parts_are_bounded_apart_and_added() =>
        Assert.Equal(-2, Positivity.LowerBound(Z - S, Everywhere, Witness.None with { Parts = [(Z, Witness.None)] }));

    [Fact]
    public void An_inequality_may_not_have_a_multiplier_of_either_sign() =>
        Rejects("not a sum of squares", -2 * Z, UpperHalf, By(new FreeMultiplier("half", -1)));

    [Fact]
    public void A_witness_may_not_bring_its_own_constraint() =>
        Rejects("not known to hold", 2 * Z, Everywhere, By(One("half")));

    [Fact]
    public void A_variable_with_no_range_may_not_remain() =>
        Rejects("no known range", new Variable("x"), Everywhere, Witness.None);

    [Fact]
    public void Corners_do_not_serve_a_curved_polynomial() => Rejects("worst case", S * S, Everywhere, AtCorners(S));

    [Fact]
    public void Corners_do_not_serve_a_variable_that_a_constraint_holds_too() =>
        Rejects("worst case", Z, UpperHalf, AtCorners(Z));

    [Fact]
    public void Corners_do_not_serve_a_variable_in_an_equality() =>
        Rejects("worst case", Z, new([new("tie", S - Z, ConstraintKind.Equality)]), AtCorners(S));

    [Fact]
    public void Every_corner_needs_its_case() =>
        Rejects("lacks the case", S, Everywhere, AtCorners(S) with { Cases = [[]] });

    [Fact]
    public void A_factor_may_not_be_large_enough_to_overflow() =>
        Rejects("malformed", Z, Everywhere, By(One(Domain.Plain) with { Factor = [[long.MaxValue]] }));

    private static SquareMultiplier One(string constraint) => new(constraint, [Monomial.One], [[1]], 0);

    private static Witness By(Multiplier multiplier) => new([], [[multiplier]], []);

    private static Witness AtCorners(Polynomial variable) => new(variable.Variables, [[], []], []);

    private static void Rejects(string reason, Polynomial polynomial, Domain domain, Witness witness) =>
        Assert.Contains(
            reason, Assert.Throws<RejectedException>(() => Positivity.LowerBound(polynomial, domain, witness)).Message);
}
