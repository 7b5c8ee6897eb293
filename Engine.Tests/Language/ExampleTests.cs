using Obsynth.Algebra;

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
        Assert.All([design.Initial, design.Error, design.Gains], set => Assert.Equal(set.Variables.Count, set.Box.Count));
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
