using Obsynth.Algebra;
using Obsynth.Sos;

namespace Obsynth.Tests.Sos;

/// <summary>Programmes whose optimum is published, or follows by hand.</summary>
internal static class KnownPrograms
{
    public static readonly Variable X = new("x"), Y = new("y"), Z = new("z"), S = new("s");

    private static readonly Polynomial x = X, y = Y, z = Z, s = S;

    public static SosProgram Minimum(Polynomial polynomial, SemialgebraicSet? on = null, int degree = 0)
    {
        var program = new SosProgram();
        var bound = program.NewScalar();
        program.RequireNonnegative(polynomial - bound, on, degree);
        program.Maximize(bound);
        return program;
    }

    public static SosProgram GoldsteinPrice() => Minimum(
        (1 + (x + y + 1).Pow(2) * (19 - 14 * x + 3 * x * x - 14 * y + 6 * x * y + 3 * y * y))
        * (30 + (2 * x - 3 * y).Pow(2) * (18 - 32 * x + 12 * x * x + 48 * y - 36 * x * y + 27 * y * y)),
        SemialgebraicSet.Box([X, Y], -2, 2));

    public static SosProgram Camel() =>
        Minimum(4 * x * x - 2.1 * x.Pow(4) + x.Pow(6) / 3 + x * y - 4 * y * y + 4 * y.Pow(4));

    public static SosProgram MotzkinOnBox() => Minimum(
        1 - 48 * x * x * y * y + 64 * x * x * y.Pow(4) + 64 * x.Pow(4) * y * y, SemialgebraicSet.Box([X, Y]));

    public static SosProgram MotzkinAsSquares()
    {
        var program = new SosProgram();
        program.RequireNonnegative(1 - 3 * x * x * y * y + x * x * y.Pow(4) + x.Pow(4) * y * y);
        return program;
    }

    public static SosProgram MaximumOnTwoPoints()
    {
        var program = new SosProgram();
        var bound = program.NewScalar();
        program.RequireNonnegative(bound - (1 + x), new([], [x * x - 1]));
        program.Minimize(bound);
        return program;
    }

    /// <summary>The outer region of attraction in SOStab's demo.</summary>
    public static SosProgram RegionOfAttraction()
    {
        var (program, box) = (new SosProgram(), SemialgebraicSet.Box([X, Y]));
        var (v, w) = (program.NewPolynomial([S, X, Y], 6), program.NewPolynomial([X, Y], 6));
        var growth = 20 * (x * x + y * y - 0.25);
        var rates = new Dictionary<Variable, Polynomial> { [S] = 1, [X] = growth * x, [Y] = growth * y };
        program.RequireNonnegative(w, box);
        program.RequireNonnegative(w - v.At(S, 0) - 1, box);
        program.RequireNonnegative(v.At(S, 1), SemialgebraicSet.Ball([X, Y], 0.1));
        program.RequireSumOfSquares(-v.LieDerivative(rates), box.Inequalities.Append(s * (1 - s))
            .Select(g => new WeightedSquares(g, Monomial.UpTo([S, X, Y], 2)))
            .Append(new(1, Monomial.UpTo([S, X, Y], 4))));
        program.Minimize(w.Apply(monomial => BoxIntegral(monomial, 2)));
        return program;
    }

    /// <summary>The invariant set in the tests of TSSOS.</summary>
    public static SosProgram InvariantSet()
    {
        var (program, box) = (new SosProgram(), SemialgebraicSet.Box([X, Y, Z]));
        var (v, w) = (program.NewPolynomial([X, Y, Z], 4), program.NewPolynomial([X, Y, Z], 6));
        var (first, second) = (x * x + y * y - 0.25, y * y + z * z - 0.25);
        var rates = new Dictionary<Variable, Polynomial> { [X] = first * x, [Y] = second * y, [Z] = second * z };
        program.RequireNonnegative(v - v.LieDerivative(rates), box, 6);
        program.RequireNonnegative(w, box);
        program.RequireNonnegative(w - v - 1, box);
        program.Minimize(w.Apply(monomial => BoxIntegral(monomial, 3)));
        return program;
    }

    public static double BoxIntegral(Monomial monomial, int dimension) => monomial.Factors.Aggregate(
        Math.Pow(2, dimension), (integral, factor) => factor.Power % 2 == 1 ? 0 : integral / (factor.Power + 1));
}
