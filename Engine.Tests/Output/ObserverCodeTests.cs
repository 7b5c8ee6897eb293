using Obsynth.Algebra;
using Obsynth.Model;
using Obsynth.Output;
using Obsynth.Simulation;

namespace Obsynth.Tests.Output;

public class ObserverCodeTests
{
    // Every function, time, each kind of signal, two outputs, and names that each language reserves or cannot spell.
    private const string Awkward = """
        system int
        param wear in [0.9, 1.3]
        state θ, double, lambda, result, theta
        input NAN in [-1, 1]
        input Math in [0, 2]
        disturbance bruit_é in [0, 0.02]
        let shared = sin(θ + t) * cos(double)
        θ' = double/3 - wear*shared + tanh(NAN) - -1/(2 + θ^2)
        double' = -θ^3 + atan(lambda) - sat(double, -0.2, 0.3) + shared^2 - (result - theta)
        lambda' = -abs(lambda) + exp(-t)*sqrt(2 + sin(result)) - ln(3 + θ)/(4 + double)^2 + Math
        result' = min(θ, lambda) - max(result, 0.1) + tan(θ/4) * log10(5 + theta) - pi*result/7/(2 + cos(t))
        theta' = -(theta + θ)^5/100 + (3 + theta)^0.3 - 2^lambda*1e-3
        output class = θ + bruit_é + 0.1*NAN
        output 角 = sin(lambda) * (1 + t)
        initial ball(0.3)
        error ball(0.3)
        target ball(0.1)
        gain ball(5)
        horizon 0.5
        """;

    public static TheoryData<string, CodeLanguage> Cases { get; } = new()
    {
        { "awkward", CodeLanguage.C },
        { "awkward", CodeLanguage.CSharp },
        { "awkward", CodeLanguage.Python },
        { "paper-linear", CodeLanguage.C },
        { "paper-linear", CodeLanguage.Python },
        { "battery", CodeLanguage.C },
        { "bioreactor", CodeLanguage.C },
        { "flexible-joint", CodeLanguage.C },
        { "lorenz", CodeLanguage.CSharp },
        { "pendulum", CodeLanguage.Python },
    };

    [TheoryNeeding("gcc", "python3")]
    [MemberData(nameof(Cases))]
    public void Generated_code_is_the_observer_that_the_simulator_judges(string name, CodeLanguage language)
    {
        const int Steps = 50;
        var design = name == "awkward" ? Examples.Parse(Awkward) : Examples.Load(name);
        var (plant, period) = (design.Plant, design.Horizon.ToDouble() / Steps);
        var gain = new Gain(plant, plant.GainEntries.Select((l, i) => design.Gains.Box[l].Hi.ToDouble() / (3 + i)));

        var simulator = new Simulator(design, threads: 1);
        var signals = plant.Signals.Select(s => 0.2 * s.Lo.ToDouble() + 0.8 * s.Hi.ToDouble()).ToArray();
        var scenario = new Scenario(simulator.Scenarios(8)[^1].Start, [.. signals.Select(value => new[] { value })]);
        double[] error = [.. plant.Errors.Select(e => design.Error.Box[e].Hi.ToDouble() / 5)];
        double[] times = [.. Enumerable.Range(0, Steps + 1).Select(k => k * period)];
        var states = simulator.Trace(gain, [new(error, scenario)], times)[0].States;

        Variable[] signalNames = [.. plant.Signals.Select(s => s.Variable)];
        Variable[] names = [Plant.Time, .. plant.States, .. plant.Errors, .. plant.GainEntries, .. signalNames];
        Func<Variable, double> Values(int k, double[] errors) => names
            .Zip([times[k], .. states[k], .. errors, .. gain.Entries, .. signals]).ToDictionary().GetValueOrDefault;
        double[] Errors(int k, double[] estimate) => [.. states[k].Zip(estimate, (x, xHat) => x - xHat)];

        var start = Errors(0, error);
        var inputs = signals.Where((_, i) => plant.Signals[i].IsKnown);
        var recording = times[..^1].Select<double, double[]>((t, k) =>
            [t, .. plant.Outputs.Select(y => y.Value.Evaluate(Values(k, error))), .. inputs]);
        var files = ObserverCode.Generate(design, gain, language);
        var played = new GeneratedObserver(files, start, plant.Outputs.Count, period).Play(language, [.. recording]);

        // The rate of the estimate is that of the plant less that of the error.
        var count = plant.States.Count;
        foreach (var (k, row) in played.Index())
        {
            var values = Values(k, Errors(k, k == 0 ? start : played[k - 1][count..]));
            Assert.All(Enumerable.Range(0, count), i =>
                Assert.Equal(
                    (plant.Rates[i] - plant.ErrorRates[i]).Evaluate(values), row[i], 1e-10 * (1 + Math.Abs(row[i]))));
        }

        // The simulator measures the final error in multiples of the target; so must we, to compare.
        var search =
            new Simulator(design, threads: 1, period: period).Begin([.. gain.Entries], 1024, [error], alone: true);
        search.Sweep([scenario]);
        var final = simulator.Trace(gain, [new(Errors(Steps, played[^1][count..]), scenario)], [0])[0].Misses[0];
        Assert.Equal(Steps, played.Length);
        Assert.Equal(final, search.Verdicts[0].Final.Miss, 1e-4 * final);
    }

    [Theory]
    [InlineData(CodeLanguage.C)]
    [InlineData(CodeLanguage.CSharp)]
    [InlineData(CodeLanguage.Python)]
    public void A_file_name_cannot_become_code_or_a_path(CodeLanguage language)
    {
        var design = Examples.Parse(Decay.Text) with { Name = "../x */ evil(); \"\"\"\n#include <é>" };
        Assert.All(ObserverCode.Generate(design, new(design.Plant, [1]), language), file =>
        {
            Assert.Matches(@"^[A-Za-z]\w*\.(c|h|cs|py)$", file.Name);
            Assert.DoesNotContain("evil(", file.Text, StringComparison.Ordinal);
            Assert.True(System.Text.Ascii.IsValid(file.Text));
        });
    }

    [Fact]
    public void The_header_has_the_promised_signatures_and_says_which_measurement_a_step_uses()
    {
        var design = Examples.Load("pendulum");
        var files = ObserverCode.Generate(design, new(design.Plant, [10, 40]), CodeLanguage.C);
        Assert.Equal(["pendulum_observer.h", "pendulum_observer.c"], files.Select(file => file.Name));
        Assert.All(
            [
                "void pendulum_observer_rate(double t, const double *estimate, const double *y, const double *u, "
                    + "double *rate);",
                "void pendulum_observer_step(double t, double dt, double *estimate, const double *y, const double *u);",
                "uses the measurement and the input taken at t",
            ],
            line => Assert.Contains(line, files[0].Text, StringComparison.Ordinal));
    }
}
