using CsCheck;
using Obsynth.Algebra;
using Obsynth.Model;
using Obsynth.Tests.Algebra;

namespace Obsynth.Tests.Model;

public class DesignBuilderTests
{
    [Fact]
    public void A_design_built_in_code_is_the_one_in_its_file()
    {
        var builder = new DesignBuilder("pendulum");
        var (angle, rate) = (builder.State("angle"), builder.State("rate"));
        var torque = builder.Input("torque", -1, 1);
        builder.Rate(angle, rate);
        builder.Rate(rate, -builder.Parameter("g", 9.81) * Expression.Sin(angle) - 0.1 * rate + torque);
        builder.Output("y", angle);
        builder.Initial.Between(angle, -Expression.Pi, Expression.Pi).Between(rate, -2, 2);
        builder.Error.Between(builder.ErrorOf(angle), -1, 1).Between(builder.ErrorOf(rate), -4, 4);
        builder.Target.Between(builder.ErrorOf(angle), -0.02, 0.02).Between(builder.ErrorOf(rate), -0.1, 0.1);
        builder.Gains.Between(builder.GainOf(angle), 0, 15).Between(builder.GainOf(rate), 0, 40);
        builder.Horizon = 1;

        Assert.Equal(Examples.Load("pendulum").ToString(), builder.Build().ToString());
    }

    [Fact]
    public void The_builder_makes_the_checks_that_a_file_gets()
    {
        var builder = new DesignBuilder("spring");
        var x = builder.State("x");

        Refuses("declared twice", () => builder.State("x"));
        Refuses("is not a name", () => builder.State("e.x"));
        Refuses("is not a state", () => builder.Rate(2 * x, x));
        Refuses("cannot depend on z", () => builder.Rate(x, new Variable("z")));
        Refuses("backwards", () => builder.Input("u", 1, 0));
        Refuses("must be positive", () => builder.Horizon = 0);
        Refuses("x has no rate", () => builder.Build());

        static void Refuses(string cause, Action step) =>
            Assert.Contains(cause, Assert.Throws<DesignException>(step).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_observer_uses_the_input_and_the_midpoint_of_what_it_does_not_know() => Assert.Equal(
        ["d + e.v - 1 - L.x*(e.x + n - 0.5)", "3*e.x - 3*x + e.x*u + k*x - L.v*(e.x + n - 0.5)"],
        Spring.With("""
            input u in [0, 1]
            disturbance d in [0, 2], n in [0, 1]
            param k in [2, 4]
            x' = v + d
            v' = (k + u)*x + sin(t)
            output y = x + n
            """).Plant.ErrorDynamics.Select(rate => rate.ToString()));

    [Fact]
    public void The_error_dynamics_are_the_plant_less_its_observer() =>
        Gen.Select(Arbitrary.Formula(2).Array[2], Arbitrary.Point, Arbitrary.Point).ForAll(100, c =>
        {
            var ((f, h), truth, guess) = ((c.Item1[0], c.Item1[1]), c.Item2, c.Item3);
            var plant = Spring.With($"state x, y, z\nx' = {f}\ny' = 0\nz' = 0\n-v'\noutput h = {h}").Plant;
            var values = truth.Concat(truth.ToDictionary(x => Plant.ErrorOf(x.Key), x => x.Value - guess[x.Key]))
                .Append(new(plant.GainEntries[0], 3)).ToDictionary();
            var expected = f.Value(truth) - (f.Value(guess) + 3 * (h.Value(truth) - h.Value(guess)));

            Arbitrary.Close(expected, plant.ErrorRates[0].Value(values), 1e-6);
            Arbitrary.Close(expected, plant.ErrorDynamics[0].Value(values), 1e-6);
        });

    [Fact]
    public void An_odd_degree_is_rounded_up_with_a_warning_that_goes_with_it()
    {
        var design = Spring.With("degree 5");

        Assert.Equal((6, "odd-degree"), (design.Degree, Assert.Single(design.Warnings).Code));
        Assert.Empty(design.WithDegree(4).Warnings);
    }
}
