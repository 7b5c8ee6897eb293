using System.Diagnostics;
using Obsynth.Dsl;

namespace Obsynth.Tests.Cli;

public sealed class OuterAndExportTests : IDisposable
{
    private static readonly string Linear = Repository.Example("paper-linear");
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Outer_prints_the_known_optimum_and_a_w_that_is_at_least_1_on_a_good_pair()
    {
        var outer = Commands.Json("outer", Linear, "--degree", "4").GetProperty("outer");
        Assert.Equal(
            ["degree", "status", "objective", "gain", "ceiling", "w", "solver", "iterations"],
            outer.EnumerateObject().Select(key => key.Name));
        Assert.Equal("optimal embedded", $"{outer.GetProperty("status")} {outer.GetProperty("solver")}");
        Assert.Equal(0.962121, outer.Number("objective"), 1e-4);
        var w = ObsFile.ParseExpression(outer.GetProperty("w").GetString()!);
        Assert.True(w.Evaluate(variable => variable.Name == "L.x1" ? 9.8 : 0.5) > 0.999);
    }

    [Fact]
    public void Export_counts_the_equations_and_blocks_of_the_file_that_it_writes()
    {
        var json = Commands.Json("export", Linear, "--degree", "4", "--format", "sdpa", "--out", scratch["p.dat-s"]);
        var header = File.ReadLines(scratch["p.dat-s"]).Where(line => line[0] is not ('"' or '*')).Take(2);
        Assert.Equal([$"{json.Number("equations")}", $"{json.GetProperty("blocks").GetArrayLength()}"], header);
    }

    [Fact]
    public void A_programme_that_is_too_large_is_refused_and_leaves_an_earlier_export()
    {
        var earlier = scratch.Write("p.cbf", "earlier");
        var joint = Repository.Example("flexible-joint");
        Assert.Empty(Commands.Run("export", joint, "--degree", "12", "--format", "cbf", "--out", earlier).Expect(3));
        Assert.Equal(["earlier"], Directory.GetFiles(scratch.Root).Select(File.ReadAllText));
    }

    [Fact]
    public void A_missing_solver_is_exit_code_3_before_any_work()
    {
        var start = new ProcessStartInfo(Needs.Find("dotnet")!, [Outside.Tool, "design", Linear, "--solver", "csdp"]);
        start.Environment["PATH"] = scratch.Root;
        var ending = Outside.Run(start);
        Assert.Empty(ending.Expect(3));
        Assert.Contains("csdp", ending.Error, StringComparison.Ordinal);
    }
}
