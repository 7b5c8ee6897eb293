using MathNet.Numerics.LinearAlgebra;
using Obsynth.Simulation;

namespace Obsynth.Tests.Simulation;

public class EvaluationTests
{
    /// <summary>e′ = −L e + d, for some unknown d.</summary>
    private const string Drift = """
        state x
        output y = x
        initial x in [-1, 1]
        error e.x in [-1, 1]
        target ball(0.1)
        gain L.x in [0, 5]
        horizon 1

        """;

    [Theory]
    [InlineData("paper-linear", 0.316, 2.0, 0.0)]
    [InlineData("paper-nonlinear", 0.124, 6.0, 2.0)]
    [InlineData("lorenz", 0.18, 6.168, 29.46, -0.2246)]
    [InlineData("noisy-spring", 0.468, 4.818, 7.825)]
    public void Poorer_gains_get_their_reference_shares(string name, double share, params double[] gain) =>
        Assert.Equal(share, new Simulator(Examples.Load(name)).Evaluate(gain).Share, 0.01);

    [Fact]
    public void A_noisy_linear_plant_matches_the_matrix_exponential_and_support_functions()
    {
        const int Steps = 600;
        var design = Examples.Parse(Examples.Text("noisy-spring") + "\ntransient ball(10)");
        var evaluation = new Simulator(design).Evaluate(4.5, 7.5);

        // Along a direction p, the signals add the integral of 0.05 |pᵀΦ(0, 1)| + 0.01 |pᵀΦ L| to the final error.
        var a = Matrix<double>.Build.DenseOfArray(new[,] { { -4.5, 1 }, { -8.5, -0.2 } }) * (1.5 / Steps);
        var one = Matrix<double>.Build.DenseIdentity(2);
        var step = one + a * (one + a / 2 * (one + a / 3 * (one + a / 4)));
        var faces = Enumerable.Range(0, 360).Select(degrees =>
        {
            var p = Vector<double>.Build.Dense([double.CosPi(degrees / 180.0), double.SinPi(degrees / 180.0)]);
            var push = 0.0;
            for (var k = 0; k < Steps; k++, p *= step)
            {
                var middle = (p + p * step) / 2;
                push += (0.05 * Math.Abs(middle[1]) + 0.01 * Math.Abs(4.5 * middle[0] + 7.5 * middle[1])) * 1.5 / Steps;
            }

            return (X: p[0], V: p[1], Room: 0.07 - push);
        }).ToArray();

        var exact = evaluation.ShareOf(e => faces.All(face => face.X * e[0] + face.V * e[1] <= face.Room));
        Assert.InRange(exact, 0.2, 0.9);
        Assert.Equal(exact, evaluation.Share, 0.005);
    }

    [Fact]
    public void A_tiny_share_is_right_to_a_twentieth_of_itself()
    {
        var share = Known.Share(
            """
            state a, b, c, d
            a' = -a
            b' = -b
            c' = 0
            d' = 0
            output y = a
            initial ball(1)
            error ball(1)
            target ball(0.02)
            gain ball(5)
            horizon 1
            """,
            1, 0, 0, 0);

        Assert.Equal(1, share / (Math.Pow(0.02, 4) * Math.Exp(3)), 0.05);
    }

    [Fact]
    public void A_disturbance_may_switch_but_an_uncertain_constant_may_not()
    {
        // With no gain, the error gains the integral of d cos(2πt): 0.2/π at worst, and nothing for a constant.
        const string Rate = "x' = d*cos(2*pi*t)\n";
        Assert.Equal(0.1 - 0.2 / Math.PI, Known.Share(Drift + Rate + "disturbance d in [-0.1, 0.1]", 0), 0.002);
        Assert.Equal(0.1, Known.Share(Drift + Rate + "param d in [-0.1, 0.1]", 0), 0.002);
    }

    [Fact]
    public void Motions_that_leave_the_envelope_do_not_count()
    {
        // The error decays at the rate 2 − u, and x grows by the integral of u. So x ≤ 1.5 keeps that below 0.5.
        var text = Drift.Replace("x in [-1, 1]\nerror", "x = 1\nerror", StringComparison.Ordinal)
            + "input u in [0, 1]\nx' = u*x\n";
        Assert.Equal(0.1 * Math.E, Known.Share(text, 2), 0.003);
        Assert.Equal(0.1 * Math.Exp(2) / 1.5, Known.Share(text + "envelope x in [0, 1.5]", 2), 0.02);
    }

    [Fact]
    public void Units_do_not_change_the_share()
    {
        var inMilliseconds = Known.Share(
            """
            state x, v
            x' = v/1e6
            v' = -x - x^3
            output y = x
            initial norm(x, v/1000) <= 1
            error norm(e.x, e.v/1000) <= 1
            target norm(e.x, e.v/1000) <= 0.05
            gain norm(1000*L.x, L.v) <= 10
            horizon 1000
            """,
            0.005048, 8.621);

        Assert.Equal(Known.Share(Examples.Text("duffing"), 5.048, 8.621), inMilliseconds, 0.0005);
    }

    [Theory]
    [InlineData("noisy-spring", 3.0, 3.0)]
    [InlineData("van-der-pol", 2.0, 15.0)]
    public void A_counterexample_fails_in_a_plain_integration_too(string name, params double[] gain)
    {
        var design = Examples.Load(name);
        var found = new Simulator(design).Evaluate(gain).Counterexample!;
        var sizes = PlainObserver.Errors(design, gain, found.Error, found.Trial.Scenario, 256)
            .Select(e => double.Hypot(e[0], e[1])).ToArray();

        var target = design.Target.Box[design.Plant.Errors[0]].Radius.ToDouble();
        Assert.True(found.Miss > 1);
        Assert.Equal(found.Miss, found.Failure == Failure.MissesTarget ? sizes[^1] / target : sizes.Max(), 0.02);
    }

    [Theory]
    [InlineData(0.1, 0.8 * 0.8 * 0.8 * 0.8 * 0.8 * 0.8 * 0.8 * 0.8 * 0.8 * 0.8)]
    [InlineData(0.3, 0.4 * 0.4 * 0.4 * 0.8)]
    [InlineData(0.9, 0.8 * 0.8)]
    public void A_sampled_observer_holds_its_innovation_and_ends_with_a_shorter_step(double period, double shrinkage)
    {
        // Each step of length h multiplies the error by 1 − 2h.
        var design = Examples.Parse(Drift.Replace("0.1", "0.02", StringComparison.Ordinal) + "x' = 0");
        Assert.Equal(0.02 / shrinkage, new Simulator(design, period: period).Evaluate(2).Share, 0.001);
    }

    [Fact]
    public void A_period_that_costs_much_of_the_share_gets_a_warning()
    {
        var design = Examples.Load("paper-linear");
        var continuous = new Simulator(design).Evaluate(9.834, -1.521);
        IEnumerable<string> Codes(double period) => PeriodCheck
            .Of(continuous, new Simulator(design, period: period).Evaluate(9.834, -1.521), period).Select(w => w.Code);

        Assert.Empty(Codes(0.005));
        Assert.Equal(["period-too-long"], Codes(0.25));
    }

    [Fact]
    public void A_gain_outside_the_set_is_evaluated_with_a_warning()
    {
        var evaluation = new Simulator(Examples.Parse(Decay.Text)).Evaluate(2.5);

        Assert.Equal(Decay.Share(2.5), evaluation.Share, 0.002);
        Assert.Equal("gain-outside-set", Assert.Single(evaluation.Warnings).Code);
    }

    [Theory]
    [InlineData("sin(3*x) + cos(x)")]
    [InlineData("tan(x/4) - atan(5*x)")]
    [InlineData("tanh(2*x) + exp(-x)/3")]
    [InlineData("ln(4 + x) - sqrt(4 - x) + 1/(3 + x)^2")]
    [InlineData("abs(x)/2 + sat(x, -0.3, 0.4) - t*x")]
    public void Compiled_functions_follow_the_plain_ones(string rate)
    {
        var design = Examples.Parse($"{Drift}x' = {rate}");
        Scenario start = new([0.7], []);
        var traced = new Simulator(design).Trace(new(design.Plant, [1.5]), [new([0.9], start)], [1])[0];

        Assert.Equal(PlainObserver.Errors(design, [1.5], [0.9], start, 256)[^1][0], traced.Errors[0][0], 1e-6);
    }
}
