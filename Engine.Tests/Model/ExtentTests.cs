using CsCheck;
using Obsynth.Algebra;
using Obsynth.Model.Bounds;
using Obsynth.Tests.Algebra;

namespace Obsynth.Tests.Model;

public class ExtentTests
{
    private static Gen<Rational?> Gap => Gen.Select(Gen.Int[0, 3], Arbitrary.Number, (kind, gap) =>
        kind == 0 ? null : (Rational?)(kind == 1 ? 0 : gap.Abs()));

    private static Gen<Rational> Extreme =>
        Gen.Select(Gen.Int[-9, 9], Gen.Int[-5000, 5000], (m, e) => Rational.Dyadic(m, e));

    private static Gen<(Rational Value, Extent Range)> Member => Gen.Select(
        Gen.Frequency((20, Arbitrary.Number), (5, Gen.Const(Rational.Zero)), (1, Extreme)),
        Gap,
        Gap,
        (value, below, above) => (value, new Extent(value - below, value + above)));

    [Fact]
    public void Every_operation_holds_every_exact_result() =>
        Gen.Select(Member, Member, Gen.Int[1, 7]).ForAll(2000, c =>
        {
            var ((x, a), (y, b), n) = c;
            Holds(a + b, x + y);
            Holds(a * b, x * y);
            Holds(a.Pow(n), x.Pow(n));
            Holds(a.Intersect(x), x);
            Holds(((Extent)(x * y)).Over(b), x);
            Holds((a * b).Over(b), x);
            Holds(((Extent)x.Pow(n)).Root(n, a), x);
            Holds(a.Pow(n).Root(n, Extent.All), x);
        });

    [Fact]
    public void A_root_keeps_only_the_branch_that_is_allowed()
    {
        Assert.Equal(new(-3, -2), new Extent(4, 9).Root(2, new(null, 1)));
        Assert.Equal(new(-2, 1), new Extent(-8, 1).Root(3, Extent.All));
        Assert.True(new Extent(-2, -1).Root(2, Extent.All).IsEmpty);
    }

    private static void Holds(Extent range, Rational value) => Assert.False(value < range.Lo || value > range.Hi);
}
