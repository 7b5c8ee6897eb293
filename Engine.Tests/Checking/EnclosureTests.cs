using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Model;

namespace Obsynth.Tests.Checking;

public class EnclosureTests
{
    public static TheoryData<string> Terms =>
    [
        "sin(3*a)", "cos(a*b)", "tan(a/2 - 0.2)", "atan(4*b)", "tanh(3*b)", "exp(a - b)", "ln(a)", "log10(a + b^2)",
        "sqrt(a)", "a^1.5", "b/a", "a*b/(1 + a)", "abs(b)", "b*abs(b)", "min(a, b + 1)", "max(b, 0)", "sat(3*b, -1, 1)",
        "a^5*b^2", "exp(sin(a)/(2 + cos(b)))", "sin(2*pi*t)*b^3", "sqrt(2)*u*cos(a + d)", "d*b + d^2", "tanh(k*b)",
    ];

    [Theory]
    [MemberData(nameof(Terms))]
    public void The_true_rates_lie_in_their_enclosures_at_every_order(string term)
    {
        var design = Plant(term, output: "a");
        Check(design, seed: 1, limits: null);
        Check(design, seed: 2, limits: [new(Rational.Parse("1.3"), Rational.Parse("1.7")), null]);
    }

    [Theory]
    [InlineData("sin(a) + d")]
    [InlineData("sqrt(a + b^2)*(1 + d)")]
    public void An_output_is_enclosed_too(string output) => Check(Plant("b", output), seed: 3, limits: null);

    [Theory]
    [InlineData("sin(3*b)")]
    [InlineData("atan(b) + abs(a)")]
    [InlineData("max(tanh(b), cos(a)) + u*b")]
    public void Slopes_that_are_bounded_everywhere_need_no_frame_for_the_plant(string term)
    {
        var (design, random) = (Plant(term, "a"), new Random(4));
        var section = Tube.OfError(design, [new(1, ErrorFrame)], [2, -3], null).Sections[0];
        for (var trial = 0; trial < 50; trial++)
        {
            var states = design.Plant.States.ToDictionary(x => x, _ => 20 * Uniform(random));
            CheckErrorRates(design, section, 0, Somewhere(design, section, random), states, 0, 1);
        }
    }

    [Theory]
    [InlineData("1/b")]
    [InlineData("sqrt(b)")]
    [InlineData("ln(a - 0.9)")]
    [InlineData("tan(a)")]
    [InlineData("b + 1/b - 1/b")]
    public void A_term_that_can_leave_its_domain_gets_no_enclosure(string term)
    {
        var section = Tube.OfError(Plant(term, "a"), [new(1, ErrorFrame)], [2, -3], [new(1, PlantFrame(null))])
            .Sections[0];
        Assert.Throws<UndefinedException>(() => section.Rates(1, section.ErrorCoordinates));
    }

    private static Frame ErrorFrame => new([0, 0], [[new(3, 10), 0], [new(1, 10), new(4, 10)]]);

    private static Frame PlantFrame(Interval?[]? limits) =>
        new([1.5 + 0.1 * (Polynomial)Scaled.Time, 0], [[new(4, 10), 0], [new(-2, 10), new(6, 10)]], limits);

    private static Design Plant(string term, string output) => Examples.Parse($"""
        system enclosed
        state a, b
        input u in [-1, 2]
        disturbance d in [-0.1, pi/10]
        param k in [1, 2]
        a' = b + u + k
        b' = {term}
        output y = {output}
        initial a in [1.4, 1.6], b in [-0.1, 0.1]
        error ball(0.5)
        target ball(0.1)
        gain ball(10)
        horizon 2
        """);

    private static void Check(Design design, int seed, Interval?[]? limits)
    {
        var (frame, random) = (PlantFrame(limits), new Random(seed));
        var section = Tube.OfError(design, [new(new(1, 4), ErrorFrame), new(1, ErrorFrame)], [2, -3],
            [new(new(1, 4), frame), new(1, frame)]).Sections[1];
        for (var trial = 0; trial < 24; trial++)
        {
            var point = Somewhere(design, section, random);
            var states = design.Plant.States.Zip(section.States, (x, value) => (x, At(value, point).Mid))
                .ToDictionary();
            if (limits?[0]?.Contains(states[design.Plant.States[0]]) == false)
            {
                trial--;
                continue;
            }

            var user = CheckErrorRates(design, section, trial % 4, point, states, new(1, 4), 1);
            var truth = frame.Rates(
                [.. design.Plant.Rates.Select(f => (Polynomial)(new Rational(3, 4) * Precise.Value(f, z => user[z])))]);
            var rates = section.Rates(trial % 4, section.StateCoordinates);
            Assert.All(section.StateCoordinates.Zip(truth), z =>
                Assert.True(At(rates[z.First], point).Holds(At(z.Second, point).Mid)));
        }
    }

    private static Dictionary<Variable, Rational> CheckErrorRates(
        Design design, Section section, int order, Dictionary<Variable, Rational> point,
        Dictionary<Variable, Rational> states, Rational start, Rational end)
    {
        var (plant, horizon) = (design.Plant, design.Horizon.Value);
        var user = new Dictionary<Variable, Rational>(states)
        {
            [Obsynth.Model.Plant.Time] = horizon * (start + (end - start) * (point[Scaled.Time] + 1) / 2),
            [plant.GainEntries[0]] = 2,
            [plant.GainEntries[1]] = -3,
        };
        foreach (var (i, signal) in plant.Signals.OrderBy(s => s.Variable.Name, StringComparer.Ordinal).Index())
        {
            user[signal.Variable] = Precise.Value(signal.Mid + point[Scaled.Signal(i)] * signal.Radius, _ => 0);
        }

        foreach (var (e, value) in plant.Errors.Zip(section.Errors))
        {
            user[e] = At(value, point).Mid;
        }

        var speed = horizon * (end - start) / 2;
        var truth = ErrorFrame.Rates(
            [.. plant.ErrorRates.Select(f => (Polynomial)(speed * Precise.Value(f, z => user[z])))]);
        var rates = section.Rates(order, section.ErrorCoordinates);
        Assert.All(section.ErrorCoordinates.Zip(truth), z =>
            Assert.True(At(rates[z.First], point).Holds(z.Second.ConstantTerm)));
        return user;
    }

    /// <summary>A point of the piece, often on the edge of its balls and ranges.</summary>
    private static Dictionary<Variable, Rational> Somewhere(Design design, Section section, Random random)
    {
        var point = design.Plant.Signals.Select((_, i) => Scaled.Signal(i)).Append(Scaled.Time)
            .ToDictionary(z => z, _ => Rational.Max(-1, Rational.Min(1, 2 * Uniform(random))));
        foreach (var ball in new[] { section.StateCoordinates, section.ErrorCoordinates }.Where(ball => ball.Count > 0))
        {
            var (angle, radius) = (7 * random.NextDouble(), Math.Min(0.999999, 2 * random.NextDouble()));
            (point[ball[0]], point[ball[1]]) =
                (Rational.FromDouble(radius * Math.Cos(angle)), Rational.FromDouble(radius * Math.Sin(angle)));
        }

        return point;
    }

    /// <summary>A polynomial's values at a point, over all values of the doubts.</summary>
    private static Interval At(Polynomial polynomial, Dictionary<Variable, Rational> point) =>
        polynomial.Substitute(point.ToDictionary(z => z.Key, z => (Polynomial)z.Value)).RangeOnUnitBox();

    private static Rational Uniform(Random random) => new(random.Next(-1000, 1001), 1000);
}
