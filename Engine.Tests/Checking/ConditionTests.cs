using Obsynth.Algebra;
using Obsynth.Checking;

namespace Obsynth.Tests.Checking;

public class ConditionTests
{
    private static readonly Sketch Valid = new();
    private static readonly Sketch Still = Valid with { Gain = -1 };
    private static readonly Sketch Creeping = Valid with { Gain = -0.99, ErrorFunnel = null };
    private static readonly Sketch Growing = Valid with { Gain = -3, ErrorFunnel = null };
    private static readonly Sketch Rising = Valid with { Rate = 1, Gain = 3 };
    private static readonly Certificate Sound = Valid.Draw().Certificate;

    // In each of these, a motion really does leave the target, the bound, or the plant's tube.
    private static readonly Dictionary<string, Sketch> Forgeries = new()
    {
        ["error: fall"] = Valid with { Gain = -3 },
        ["error: step"] = Still with { Target = 0.25, ErrorFunnel = [0.45, 0.2] },
        ["error: target"] = Still with { Target = 0.3 },
        ["error: entry"] = Still with { Claim = 0.6 },
        ["error: error entry"] = Creeping with { ErrorRadii = [0.3, 0.31], Target = 0.35 },
        ["error: error handover"] = Creeping with { ErrorRadii = [0.45, 0.2], Target = 0.3 },
        ["error: error wall"] = Growing with { ErrorRadii = [0.45, 0.47] },
        ["error: bound wall"] = Growing with { ErrorRadii = [1.5, 1.6], Target = 20 },
        ["plant: fall"] = Rising with { PlantFunnel = [1.2, 1.2] },
        ["plant: plant entry"] = Valid with { PlantRadii = [0.5, 0.6] },
        ["plant: plant handover"] = Valid with { PlantRadii = [1.2, 0.5] },
        ["plant: plant wall"] = Rising with { PlantRadii = [1.2, 1.3] },
        ["plant: limit entry"] = Valid with { Limits = [0.5, 0.6] },
        ["plant: limit handover"] = Valid with { Limits = [1.5, 0.5] },
        ["plant: limit wall"] = Rising,
    };

    private static readonly Dictionary<string, Func<Certificate, Certificate>> Malformations = new()
    {
        ["needs 1"] = c => c with { Gain = [1, 1] },
        ["not one of this design's errors"] = c => c with { Set = [.. c.Set, new Variable("x")] },
        ["error's pieces do not cover"] = c => Pieces(c, pieces => pieces[..1]),
        ["plant's pieces do not cover"] = c =>
            c with { Plant = c.Plant! with { Pieces = [c.Plant.Pieces[1], c.Plant.Pieces[1]] } },
        ["straddles"] = c => Pieces(c, pieces => [pieces[0] with { End = new(3, 4) }, pieces[1]]),
        ["is flat"] = c => Pieces(c, pieces => [pieces[0], pieces[1] with { Frame = new([0], [[0]]) }]),
        ["does not fit"] = c =>
            Pieces(c, pieces => [pieces[0], pieces[1] with { Frame = new([Scaled.Signal(0)], [[1]]) }]),
        ["only the plant's frames"] = c =>
            Pieces(c, pieces => [pieces[0], pieces[1] with { Frame = new([0], [[1]], [Interval.Unit]) }]),
        ["no funnel answers for 'target 0'"] = c =>
            Funnel(c, f => f with { Witnesses = f.Witnesses.Where(w => w.Key != "target 0").ToDictionary() }),
        ["do not match its exits"] = c => Funnel(c, f => f with { Values = [f.Values[0]] }),
        ["depends on more than"] = c =>
            Funnel(c, f => f with { Values = [f.Values[0], f.Values[1] + Scaled.Signal(0)] }),
    };

    public static TheoryData<string> Conditions => [.. Forgeries.Keys];

    public static TheoryData<string> Reasons => [.. Malformations.Keys];

    [Fact]
    public void A_certificate_that_meets_every_condition_is_accepted()
    {
        var verdict = Checker.Check(Valid.Design, Sound);
        Assert.Empty(Valid.Draw().False);
        Assert.Equal(["6.25*e.x^2 <= 1", "-e.x <= 1", "e.x <= 1"], verdict.ProvedSet);
    }

    [Theory]
    [MemberData(nameof(Conditions))]
    public void A_false_claim_that_breaks_just_one_condition_is_rejected(string condition)
    {
        var (certificate, failing) = Forgeries[condition].Draw();
        Assert.Equal([condition], failing);
        var verdict = Checker.Check(Forgeries[condition].Design, certificate);
        Assert.False(verdict.Valid);
        Assert.Null(verdict.ProvedSet);
    }

    [Theory]
    [MemberData(nameof(Reasons))]
    public void A_malformed_certificate_is_rejected_with_its_fault(string reason) =>
        Assert.Contains(reason, Checker.Check(Valid.Design, Malformations[reason](Sound)).Reason);

    private static Certificate Pieces(Certificate c, Func<Piece[], Piece[]> change) =>
        c with { Error = c.Error with { Pieces = change([.. c.Error.Pieces]) } };

    private static Certificate Funnel(Certificate c, Func<Funnel, Funnel> change) =>
        c with { Error = c.Error with { Funnels = [change(c.Error.Funnels[0])] } };
}
