using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Tests.Language;

public class ExampleTests
{
    [Theory]
    [MemberData(nameof(Examples.All), MemberType = typeof(Examples))]
    public void Every_example_is_read_without_warnings_and_with_bounded_sets(string name)
    {
        var design = Examples.Load(name);

        Assert.Equal(name.Replace('-', '_'), design.Name);
        Assert.Empty(design.Warnings);
        Assert.All(
            [design.Initial, design.Error, design.Gains], set => Assert.Equal(set.Variables.Count, set.Box.Count));
    }

    [Theory]
    [MemberData(nameof(Examples.All), MemberType = typeof(Examples))]
    public void A_design_prints_as_text_that_gives_it_again(string name)
    {
        var design = Examples.Load(name);
        var again = Examples.Parse(design.ToString());
        var expansion = new Expansion();

        Assert.Equal(design.Plant.ErrorRates.Select(expansion.Expand), again.Plant.ErrorRates.Select(expansion.Expand));
        Assert.Equal((design.Name, design.Horizon, design.Degree), (again.Name, again.Horizon, again.Degree));
        Assert.Equal(Margins(design), Margins(again));

        static IEnumerable<IntervalPolynomial> Margins(Design d) =>
            new[] { d.Initial, d.Error, d.Bound, d.Target, d.Gains }.SelectMany(set => set.Margins);
    }

    [Fact]
    public void The_error_dynamics_of_the_nonlinear_example_are_the_papers()
    {
        var plant = Examples.Load("paper-nonlinear").Plant;

        Assert.Equal(
            ["-e.x1 - e.x1*e.x2 + e.x1*x2 + e.x2*x1 - L.x1*e.x1", "-e.x2 - L.x2*e.x1"],
            plant.ErrorDynamics.Select(rate => rate.ToString()));
    }

    [Fact]
    public void A_parameter_can_be_overridden()
    {
        var design = Examples.Load("pendulum", "g=3/2");

        Assert.Equal("-1.5*sin(angle) - 0.1*rate + torque", design.Plant.Rates[1].ToString());
        Assert.Equal(new("g", new Rational(3, 2), true), Assert.Single(design.Parameters));
    }
}
