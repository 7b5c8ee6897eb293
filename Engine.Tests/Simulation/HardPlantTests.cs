using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Tests.Simulation;

public class HardPlantTests
{
    /// <summary>The slow error decays at the rate 1 + L.x, and the fast state follows the slow one.</summary>
    private const string Stiff = """
        param k = 1000
        state x, z
        x' = -x
        z' = k*(x - z)
        output y = x
        initial ball(1)
        error e.x in [-1, 1], e.z in [-1, 1]
        target e.x in [-0.05, 0.05], e.z in [-0.1, 0.1]
        gain L.x in [0, 2], L.z = 0
        horizon 1
        """;

    [Fact]
    public void A_plant_that_blows_up_is_reported_with_the_start_and_the_time()
    {
        var failure = Assert.Throws<DesignException>(() => new Simulator(Scalar("x^2", "[1, 2]")));

        Assert.Contains("blows up at t = 0.5,", failure.Message, StringComparison.Ordinal);
        Assert.Contains("x = 2", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_plant_that_leaves_its_domain_is_reported_as_such()
    {
        var failure = Assert.Throws<DesignException>(() => new Simulator(Scalar("-3 - sqrt(x)", "[1, 2]")));

        Assert.Contains("undefined", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_plant_that_runs_into_a_pole_is_reported_though_fixed_steps_would_jump_it()
    {
        // x³ falls at the rate 3, so from x = 1 it reaches 0 at t = 1/3.
        var failure = Assert.Throws<DesignException>(() => new Simulator(Scalar("-1/x^2", "[1, 1.00001]")));

        Assert.Contains("at t = 0.3333,", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_estimate_that_blows_up_is_only_a_bad_error()
    {
        // The plant rests at 0, so e′ = −e², and e(1) = e/(1 + e) is within 0.1 from −1/11 to 1/9.
        var design = Examples.Parse("""
            state x
            x' = x^2
            output y = x
            initial x = 0
            error e.x in [-2, 2]
            target ball(0.1)
            gain L.x in [0, 1]
            horizon 1
            """);

        Assert.Equal((1 / 11.0 + 1 / 9.0) / 4, new Simulator(design).Evaluate(0).Share, 0.001);
    }

    [Theory]
    [InlineData("k=100")]
    [InlineData("k=5000")]
    public void A_stiff_plant_gets_the_right_share(string stiffness) =>
        Assert.Equal(0.05 * Math.Exp(2), new Simulator(Examples.Parse(Stiff, stiffness)).Evaluate(1, 0).Share, 0.005);

    [Fact]
    public void A_plant_that_is_too_stiff_gets_no_share() =>
        Assert.Throws<StiffnessException>(() => new Simulator(Examples.Parse(Stiff, "k=1e9")).Evaluate(1, 0));

    [Fact]
    public void A_high_gain_gets_the_right_share_or_none()
    {
        var simulator = new Simulator(Examples.Parse(Decay.Text));

        Assert.Equal(1, simulator.Evaluate(20_000).Share);
        Assert.Throws<StiffnessException>(() => simulator.Evaluate(1e9));
    }

    [Fact]
    public void A_fast_oscillation_is_not_damped_away_by_long_steps()
    {
        var share = Known.Share(
            """
            state x, v
            x' = 90*v
            v' = -90*x
            output y = x
            initial ball(1)
            error ball(1)
            transient ball(2)
            target ball(0.5)
            gain ball(1)
            horizon 1
            """,
            0, 0);

        Assert.Equal(0.25, share, 0.005);
    }

    private static Design Scalar(string rate, string starts) => Examples.Parse($"""
        state x
        x' = {rate}
        output y = x
        initial x in {starts}
        error e.x in [-0.5, 0.5]
        target ball(0.1)
        gain L.x in [0, 5]
        horizon 1
        """);
}
