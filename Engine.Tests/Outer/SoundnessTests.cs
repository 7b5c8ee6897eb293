using Obsynth.Algebra;
using Obsynth.Outer;
using Obsynth.Sos;
using static Obsynth.Tests.Outer.GoodPairs;

namespace Obsynth.Tests.Outer;

/// <summary>No good pair has w below 1, in programmes that rule out a fair part of all pairs.</summary>
public sealed class SoundnessTests
{
    private const string Gains = "L.x in [0, 2]";

    public static TheoryData<string, string> Plants => new()
    {
        { "rational", Lag("-2*x/(3 + x)", Gains) },
        { "rational, with a negative denominator", Lag("2*x/(x - 3)", Gains) },
        { "leaving its initial set", Lag("1 - 0.5*x^2", Gains, "x in [-0.5, 0]") },
        { "with a fixed start", Lag("1 - 0.5*x^2", Gains, "x = 0") },
        { "varying in time, with an irrational constant", Lag("-pi*t*x/2", Gains) },
        { "with a sine", Lag("-x + 0.3*sin(x)", Gains) },
        { "with a sine and a fixed start", Lag("1 - x + 0.3*sin(x)", Gains, "x = 0") },
        { "with an exponential", Lag("1 - exp(x/3)", Gains) },
        { "with signals", Lag("-x + u*x + d", Gains) + "input u in [0, 0.4]\ndisturbance d in [0.1, 0.12]\n" },
        { "with a transient", Lag("-x", Gains, errors: "[-0.3, 1]") + "transient abs(e.x) <= 1.2\n" },
    };

    [Theory]
    [MemberData(nameof(Plants))]
    public void W_holds_every_good_pair_of_a_plant(string kind, string text)
    {
        var design = Examples.Parse(text + "degree 6");

        var result = OuterMethod.Solve(design, new());

        Assert.True(result.Objective < 0.92, $"The plant {kind} has the objective {result.Objective}.");
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == "ceiling-from-simulation");
        AssertCovered(design, result, [0.5], [1], [2]);
    }

    [Theory]
    [InlineData("paper-linear", 9.834, -1.521)]
    [InlineData("van-der-pol", 6.622, 18.86)]
    [InlineData("bioreactor", 1.589, -7.992)]
    [InlineData("drive-filter", 49.95, 595.8)]
    public void W_holds_every_good_pair_of_an_example(string name, double first, double second)
    {
        var design = Examples.Load(name);

        var result = OuterMethod.Solve(design, new());

        Assert.InRange(result.Objective!.Value, 0, 0.99);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == "ceiling-from-simulation");
        AssertCovered(design, result, [first, second], [0.7 * first, 0.5 * second]);
    }

    [Fact]
    public void With_an_envelope_only_starts_that_stay_in_it_count_and_the_result_says_how_they_were_found()
    {
        // Starts above 0.45 leave the envelope, and would spoil most of the errors that are good without them.
        var design = Examples.Parse(Lag("x^2 - 0.5*x", Gains) + "envelope x in [-1.1, 0.45]\ndegree 6");

        var result = OuterMethod.Solve(design, new());

        Assert.Contains(result.Warnings, warning => warning.Code == "ceiling-from-simulation");
        Assert.InRange(result.Objective!.Value, 0, 0.99);
        AssertCovered(design, result, [1], [2]);
    }

    [Theory]
    [InlineData("ball(2)", 1.0 / 24, 1e-14)]
    [InlineData("a in [1, 3], b in [-5, 0]", 1.0 / 9, 1e-14)]
    [InlineData("a^2 + a*b + b^2 <= 0.75", 1.0 / 16, 1e-14)]
    [InlineData("abs(a + b) <= 1, abs(a - b) <= 1", 1.0 / 90, 3e-4)]
    public void The_mean_over_a_set_matches_its_closed_form(string set, double expected, double within)
    {
        var design = Examples.Parse($"""
            state a, b
            a' = b
            b' = -a
            output y = a
            initial {set}
            error ball(1)
            target ball(0.1)
            gain ball(1)
            horizon 1
            """);
        Polynomial a = design.Plant.States[0], b = design.Plant.States[1];

        // In the coordinates of the set's box.
        var mean = Mean.Over(design.Initial, 0).Of(a * a * b * b + a.Pow(3));

        Assert.Equal(expected, new SosProgram().Solve().Scalar(mean), within);
    }
}
