using Obsynth.Dsl;

namespace Obsynth.Tests.Cli;

public sealed class CheckAndEvaluateTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string File => scratch.Write("decay.obs", Decay.Text);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Check_gives_the_error_dynamics_as_expressions()
    {
        var json = Commands.Json("check", File, "--set", "a=3");
        Assert.Equal(["x"], json.Strings("states"));
        Assert.Equal(["y"], json.Strings("outputs"));
        Assert.Empty(json.WarningCodes());
        var rate = ObsFile.ParseExpression(Assert.Single(json.Strings("errorDynamics")));
        Assert.Equal(-(3 + 5) * 7, rate.Evaluate(variable => variable.Name == "L.x" ? 5 : 7), 1e-12);
    }

    [Fact]
    public void Evaluate_gives_the_share_and_an_error_that_really_fails()
    {
        var json = Commands.Json("evaluate", File, "--gain", "1", "--set", "a=2", "--set", "r=0.02");
        Assert.Equal(Decay.Share(1, a: 2), json.Number("simulatedShare"), 0.003);
        var error = json.GetProperty("counterexample").GetProperty("error")[0].GetDouble();
        Assert.InRange(Math.Abs(error), Decay.Share(1, a: 2), 1);
    }

    [Fact]
    public void A_gain_outside_the_allowed_set_is_evaluated_with_a_warning()
    {
        var json = Commands.Json("evaluate", File, "--gain", "5");
        Assert.Equal(1, json.Number("simulatedShare"), 1e-9);
        Assert.True(json.IsNull("counterexample"));
        Assert.Contains("gain-outside-set", json.WarningCodes());
    }

    [Fact]
    public void A_period_gives_the_share_of_the_sampled_observer()
    {
        // With a = 0, each of the four steps multiplies the error by 1 − L·dt.
        var json = Commands.Json("evaluate", File, "--gain", "2", "--set", "a=0", "--period", "0.25");
        Assert.Equal(0.02 / Math.Pow(1 - 2 * 0.25, 4), json.Number("simulatedShare"), 0.003);
        Assert.Equal(Decay.Share(2, a: 0), json.Number("continuousShare"), 0.003);
    }

    [Fact]
    public void The_summary_goes_to_standard_output_and_warnings_to_standard_error()
    {
        var ending = Commands.Run("evaluate", File, "--gain", "5");
        Assert.Matches(@"simulated +100%", ending.Expect());
        Assert.StartsWith("warning: ", ending.Error, StringComparison.Ordinal);
    }
}
