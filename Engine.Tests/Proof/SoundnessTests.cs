using System.Globalization;
using Obsynth.Model;

namespace Obsynth.Tests.Proof;

/// <summary>Random plants and gains. Set OBSYNTH_PLANTS to a number of them for a longer run.</summary>
public class SoundnessTests
{
    private static readonly string[] Polynomial = ["a*b", "a^2", "b^3", "a^2*b", "t*a", "a*b^2"];

    private static readonly string[] Other =
    [
        "sin(2*a)", "tanh(3*b)", "abs(b)", "b*abs(b)", "sat(2*a, -1, 1)", "a/(1 + b^2)", "exp(a/2)", "sqrt(9 + a)",
        "atan(a*b)", "ln(8 + b)", "u*cos(a)", "k*b", "max(a, b)",
    ];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_error_in_a_proved_set_fails(bool withSignals)
    {
        var count = int.Parse(
            Environment.GetEnvironmentVariable("OBSYNTH_PLANTS") ?? "5", CultureInfo.InvariantCulture);
        var proofs = 0;
        for (var seed = 0; seed < count; seed++)
        {
            var random = new Random(seed);
            var text = Plant(random, withSignals);

            // Every third gain is drawn with no regard to stability.
            var (first, second) = (random.NextDouble(), random.NextDouble());
            double[] gain = seed % 3 == 2 ? [8 * first - 2, 16 * second - 6] : [3 + 5 * first, 4 + 12 * second];
            var failure = Record.Exception(() =>
            {
                var proved = new Proved(
                    Examples.Parse(text), Array.ConvertAll(gain, entry => Math.Round(entry, 2)), budget: 1e10);
                proved.AssertSound();
                proofs += proved.Result.Certificate is null ? 0 : 1;
            });
            Assert.True(failure is null || failure is DesignException && failure.Message.Contains("blows up"),
                $"{text}\n{failure}");
        }

        Assert.InRange(proofs, count / 2, count);
    }

    private static string Plant(Random random, bool withSignals)
    {
        string Number(double size) =>
            (size * (2 * random.NextDouble() - 1)).ToString("F2", CultureInfo.InvariantCulture);
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        string Term(double size) => $"({Number(size)})*{Pick(withSignals ? Other : Polynomial)}";

        var signals = "input u in [-0.5, 1]\ndisturbance w in [-0.04, 0.02]\n"
            + "disturbance n in [-0.004, 0.004]\nparam k in [0.45, 0.5]";
        return $"""
            system random
            state a, b
            {(withSignals ? signals : "")}
            a' = b + ({Number(1)})*a {Pick("", $"+ {Term(0.3)}")}
            b' = ({Number(2)})*a - 0.5*b + {Term(0.6)} {(withSignals ? "+ u + w" : "")}
            output y = a {Pick("", "", $"+ {Term(0.1)}")} {(withSignals ? "+ n" : "")}
            initial {Pick("ball(0.8)", "a in [0, 0.8], b in [-0.5, 0.3]", "a = 0.5, b in [-0.5, 0.5]")}
            error {Pick("ball(1)", "e.a in [-0.5, 1], e.b in [-1, 1]", "e.a^4 + e.b^2 <= pi/4")}
            {Pick("", "", "transient ball(2)")}
            target {Pick("ball(0.12)", "abs(e.b) <= 0.1", "e.a in [-0.05, 0.1], e.b in [-0.15, 0.15]")}
            gain ball(30)
            horizon 1
            """;
    }
}
