using System.Diagnostics;
using Obsynth.Dsl;

namespace Obsynth.Tests.Cli;

public sealed class DesignTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Design => scratch.Write("decay.obs", Decay.Text);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Design_finds_the_closed_form_and_writes_a_certificate_that_verifies_for_that_design_only()
    {
        var ending = Commands.Run("design", Design, "--json", "--out", scratch["out"]);
        var (json, best) = (ending.Json(), Decay.Share(2));
        Assert.Equal(2, json.Gain()[0][0], 0.01);
        Assert.Equal(best, json.Number("simulatedShare"), 0.005);
        Assert.InRange(json.Number("provedShare"), 0.9 * best, best + 0.001);
        Assert.InRange(json.Number("ceiling"), best - 0.005, json.GetProperty("outer").Number("ceiling"));
        Assert.Equal(2, json.GetProperty("baselines").GetArrayLength());
        Assert.DoesNotContain("internal-error", json.WarningCodes());
        Assert.All(json.Strings("provedSet"), condition => ObsFile.ParseCondition(condition));
        Assert.Equal(ending.Output, File.ReadAllText(scratch["out/result.json"]));

        var verified = Commands.Json("verify", Design, scratch["out/certificate.json"]);
        Assert.Equal(json.Strings("provedSet"), verified.Strings("provedSet"));
        Assert.Equal(json.Gain(), verified.Gain());
        var refused =
            Commands.Run("verify", Design, scratch["out/certificate.json"], "--set", "r=0.01", "--json").Json(1);
        Assert.False(refused.GetProperty("valid").GetBoolean());
        Assert.True(refused.IsNull("provedSet"));
    }

    [Fact]
    public void Bound_reaches_its_gap_and_refuses_the_folder_of_another_design()
    {
        var json = Commands.Json("bound", Design, "--gap", "1.3", "--out", scratch["out"]);
        Assert.InRange(json.Number("ceiling"), Decay.Share(2) - 0.005, 1.3 * json.Number("simulatedShare"));
        Assert.True(json.Number("cells") >= 1);

        var earlier = File.ReadAllText(scratch["out/result.json"]);
        Assert.Empty(Commands.Run("bound", Design, "--set", "a=2", "--out", scratch["out"]).Expect(2));
        Assert.Equal(earlier, File.ReadAllText(scratch["out/result.json"]));
    }

    [Fact]
    public void The_output_does_not_depend_on_the_count_of_threads() => Assert.Equal(
        Commands.Run("design", Design, "--json", "--threads", "1").Expect(),
        Commands.Run("design", Design, "--json", "--threads", "3").Expect());

    [Fact]
    public void Without_a_proof_its_figures_are_null_and_a_warning_says_why()
    {
        var json = Commands.Json("design", Design, "--no-proof");
        Assert.True(json.IsNull("provedShare") && json.IsNull("provedSet"));
        Assert.Contains("proof-skipped", json.WarningCodes());
    }

    [Theory]
    [InlineData("no-gain", "design")]
    [InlineData("nothing-proved", "certify", "--gain", "1")]
    public void The_answer_is_no_where_a_disturbance_swamps_the_target(string code, params string[] command)
    {
        var path = scratch.Write(
            "noisy.obs", Decay.Text.Replace("-a*x", "d - a*x\ndisturbance d in [-1, 1]", StringComparison.Ordinal));
        var json = Commands.Run([.. command, path, "--json"]).Json(1);
        Assert.Equal(0, json.Number("simulatedShare"));
        Assert.True(json.IsNull("provedSet"));
        Assert.Contains(code, json.WarningCodes());
    }

    [Fact]
    public void A_folder_that_cannot_be_written_is_refused_before_any_work()
    {
        var ending = Commands.Run("design", Design, "--out", Path.Join(scratch.Write("file", ""), "out"));
        Assert.Empty(ending.Expect(2));
        Assert.Contains("cannot write here", ending.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "not a certificate")]
    [InlineData("{\"format\": 1", "not a certificate")]
    [InlineData(null, "no such file")]
    public void A_file_that_is_no_certificate_is_bad_input(string? text, string cause)
    {
        var ending = Commands.Run("verify", Design, text is null ? scratch["c.json"] : scratch.Write("c.json", text));
        ending.Expect(2);
        Assert.Contains(cause, ending.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_time_limit_that_leaves_no_result_is_exit_code_3()
    {
        var json = Commands.Run("design", Repository.Example("lorenz"), "--time-limit", "1e-9", "--json").Json(3);
        Assert.True(json.IsNull("gain"));
        Assert.Contains("time-limit", json.WarningCodes());
    }

    [FactNeeding("kill")]
    public void A_signal_prints_the_best_so_far_and_spares_earlier_results()
    {
        var folder = Directory.CreateDirectory(scratch["out"]);
        var earlier = scratch.Write("out/result.json", "earlier");
        var before = folder.LastWriteTimeUtc = DateTime.UtcNow.AddHours(-1);
        var start = new ProcessStartInfo(
            "dotnet", [Outside.Tool, "design", Repository.Example("lorenz"), "--json", "--out", folder.FullName]);
        var json = Outside.Run(start, meanwhile: process =>
        {
            // The tool tries a write in the folder once it is ready for signals. A background job would ignore SIGINT.
            SpinWait.SpinUntil(() =>
                process.WaitForExit(20) || Directory.GetLastWriteTimeUtc(folder.FullName) > before.AddMinutes(1));
            Outside.Run(scratch.Root, "kill", "-TERM", $"{process.Id}").Expect();
        }).Json(130);
        Assert.Contains("interrupted", json.WarningCodes());
        Assert.True(json.IsNull("ceiling"));
        Assert.Equal("earlier", File.ReadAllText(earlier));
    }
}
