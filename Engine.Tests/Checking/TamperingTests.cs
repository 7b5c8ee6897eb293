using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Tests.Proof;

namespace Obsynth.Tests.Checking;

public class TamperingTests
{
    private const string Text = """
        system spring
        state x, v
        disturbance force in [-0.05, 0.05]
        disturbance noise in [-0.005, 0.005]
        x' = v
        v' = -x - 0.3*x^3 + force
        output y = x + noise
        initial ball(1)
        error e.x in [-1, 1], e.v in [-1, 1]
        target ball(0.1)
        gain ball(20)
        horizon 1
        """;

    private static readonly Certificate Sound =
        CertificateJson.Read(CertificateJson.Write(new Proved(Examples.Parse(Text), [5, 9]).Result.Certificate!));

    private static readonly Dictionary<string, Func<Certificate, Certificate>> Changes = new()
    {
        ["another gain"] = c => c with { Gain = [4, 5] },
        ["a larger level"] = c => c with { Set = [.. c.Set.Select(w => w / new Rational(21, 20))] },
        ["no set"] = c => c with { Set = [] },
        ["no tube for the plant"] = c => c with { Plant = null },
        ["no funnel for the plant"] = c => c with { Plant = c.Plant! with { Funnels = [] } },
        ["a missing piece"] = c => c with { Error = c.Error with { Pieces = [.. c.Error.Pieces.Skip(1)] } },
        ["a missing funnel"] = c => c with { Error = c.Error with { Funnels = [.. c.Error.Funnels.Skip(1)] } },
        ["a missing witness"] = c =>
            First(c, f => f with { Witnesses = f.Witnesses.Where(w => w.Key != "fall 2").ToDictionary() }),
        ["a changed number"] = c =>
            First(c, f => f with { Values = [.. f.Values.Select((v, k) => k == 3 ? v + 0.01 : v)] }),
    };

    public static TheoryData<string> ChangeNames => [.. Changes.Keys];

    [Theory]
    [InlineData("-0.3*x^3", "-3*x^3")]
    [InlineData("y = x + noise", "y = x/2 + noise")]
    [InlineData("horizon 1", "horizon 0.7")]
    [InlineData("target ball(0.1)", "target ball(0.05)")]
    [InlineData("initial ball(1)", "initial ball(4)")]
    [InlineData("e.v in [-1, 1]", "e.v in [-0.1, 0.1]")]
    [InlineData("[-0.05, 0.05]", "[-0.15, 0.15]")]
    [InlineData("[-0.005, 0.005]", "[-0.03, 0.03]")]
    [InlineData("+ force", "+ force + ln(x) - ln(x)")]
    public void It_is_rejected_for_a_design_where_its_claim_is_false(string old, string replacement)
    {
        var text = Text.Replace("- 0.3", "-0.3").Replace(old, replacement);
        Assert.Contains(replacement, text);
        Assert.False(Checker.Check(Examples.Parse(text), Sound).Valid);
    }

    [Theory]
    [MemberData(nameof(ChangeNames))]
    public void It_is_rejected_after_a_change(string change) =>
        Assert.False(Checker.Check(Examples.Parse(Text), Changes[change](Sound)).Valid);

    [Fact]
    public void It_is_accepted_for_the_same_design_in_other_words()
    {
        var reworded = Examples.Parse("""
            # The same spring, under another name.
            system   renamed
            horizon  2/2
            param    stiffness = 0.3
            state    x, v
            disturbance noise in [-5e-3, 5e-3]
            disturbance force in [-1/20, 1/20]
            let      pull = x*(1 + stiffness*x*x)
            v' = force - pull   # Newton
            x' = v
            output   y = noise + x
            target   e.v^2 + e.x^2 <= 0.01
            error    e.v in [-1, 1]
            error    e.x in [-1, 1]
            initial  norm(x, v) <= 1
            gain     ball(11)
            """);
        var verdict = Checker.Check(Examples.Parse(Text), Sound);
        Assert.True(verdict.Valid);
        Assert.Equal(verdict.ProvedSet!.Order(), Checker.Check(reworded, Sound).ProvedSet!.Order());
    }

    private static Certificate First(Certificate c, Func<Funnel, Funnel> change) =>
        c with { Error = c.Error with { Funnels = [change(c.Error.Funnels[0]), .. c.Error.Funnels.Skip(1)] } };
}
