using Obsynth.Dsl;

namespace Obsynth.Tests.Language;

public class FormulaTests
{
    [Theory]
    [InlineData("-x^2", -4)]
    [InlineData("x^y^2", 512)]
    [InlineData("x^-1^2", 0.5)]
    [InlineData("-x^-y", -0.125)]
    [InlineData("12/x/y", 2)]
    [InlineData("12/x*y", 18)]
    [InlineData("1 - x - y", -4)]
    [InlineData("x*-y + +1 - -1", -4)]
    [InlineData("2.^x.^2 ./ y.*y", 16)]
    [InlineData("-x²·y⁻¹ × 3", -4)]
    [InlineData("-2 + 16/5*x - 7/5*x^2 + x^3/5", 0.4)]
    [InlineData("(-6.40869140625E-05)*x", -0.000128173828125)]
    [InlineData("-(2*x)/(3*y)", -4.0 / 9)]
    [InlineData("x^(-1) + 1. + .001", 1.501)]
    [InlineData("pow(x,y) + cos(π)", 7)]
    [InlineData("log(exp(x)) + log10(1000) + sqrt(abs(-16))", 9)]
    [InlineData("tan(atan(y)) + sin(pi/6) + tanh(ln(x))", 4.1)]
    [InlineData("min(x, y) + 10*max(x, y) + 100*sat(y, -1, 1)", 132)]
    [InlineData("(4*x)^(1/3) + (x + x)^1.5", 10)]
    public void A_formula_has_its_usual_value(string text, double value) =>
        Assert.Equal(value, ObsFile.ParseExpression(text).Evaluate(v => v.Name == "x" ? 2 : 3), 1e-12);

    [Fact]
    public void Decimals_are_exact() => Assert.Equal("0", ObsFile.ParseExpression("0.1 + 0.2 - 3e-1").ToString());

    [Theory]
    [InlineData("param sin = 2\nv' = sin*x", "2*x")]
    [InlineData("param e = 2, L = 3, pi = 5, T = 7\nv' = e*L*pi*T*x", "210*x")]
    [InlineData("param gain = 2, error = 3, in = 5\nv' = in*gain*\n  error*x", "30*x")]
    [InlineData("param k = 2, K = 3\nv' = k*x + K*v", "2*x + 3*v")]
    [InlineData("v' = -a\nlet a = b*x\nparam b = 2*c\nparam c = 3", "-6*x")]
    [InlineData("param ω₀ = 2, größe = 3\nv' = ω₀²*größe*x", "12*x")]
    public void Names_are_the_users_own_and_may_be_declared_anywhere(string lines, string rate) =>
        Assert.Equal(rate, Spring.With(lines).Plant.Rates[1].ToString());

    [Fact]
    public void An_override_reaches_every_constant_that_uses_the_parameter()
    {
        var design = Spring.With("param r = 1\nparam s = 2*r\ninitial ball(s)\nhorizon s + 1", "r=5", "r = 1/2");

        Assert.Equal(("norm(x, v) <= 1", "2"), (design.Initial.ToString(), design.Horizon.ToString()));
    }

    [Fact]
    public void Gain_entries_run_row_by_row_in_the_order_of_declaration() => Assert.Equal(
        ["L.v.b", "L.v.a", "L.x.b", "L.x.a"],
        Spring.With("state v\nstate x\noutput b = x\noutput a = v").Plant.GainEntries.Select(entry => entry.Name));
}
