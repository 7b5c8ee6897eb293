using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;
using Obsynth.Model;
using Obsynth.Output;
using Obsynth.Synthesis;

namespace Obsynth.Tests.Output;

public sealed class ReportTests : IDisposable
{
    private static readonly Lazy<Result> Evaluated = new(() =>
    {
        var design = Examples.Parse(Decay.Text);
        return Synthesizer.Evaluate(design, new(design.Plant, [1]));
    });

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_samples_add_up_to_the_share_and_follow_the_closed_form()
    {
        Report.Save(Evaluated.Value, new(scratch.Root));
        var errors = Table("samples-errors.csv", "e.x,weight,good,proved,miss");
        var share = JsonElement.Parse(File.ReadAllText(scratch["result.json"])).Number("simulatedShare");
        Assert.Equal(share, errors.Sum(row => row[1] * row[2]), 1e-9);
        Assert.All(
            errors.Where(row => row[2] == 1), row => Assert.InRange(Math.Abs(row[0]), 0, 1.001 * Decay.Share(1)));
        Assert.All(
            Table("samples-gains.csv", "L.x,roughShare"), row => Assert.Equal(Decay.Share(row[0]), row[1], 0.015));
        Assert.All(
            Table("samples-trajectories.csv", "motion,good,t,state.x,e.x").GroupBy(row => row[0]),
            rows => Assert.All(rows, row => Assert.Equal(rows.First()[4] * Math.Exp(-2 * row[2]), row[4], 1e-5)));
    }

    [Fact]
    public void Each_plot_of_the_page_is_also_a_file_with_the_users_names()
    {
        var plots =
            Report.Save(Evaluated.Value, new(scratch.Root)).Where(path => Path.GetExtension(path) == ".svg").ToArray();
        var page = File.ReadAllText(scratch["report.html"]);
        Assert.Equal(page.Split("<figure>").Length - 1, plots.Length);
        Assert.All(plots, path => Assert.Equal("{http://www.w3.org/2000/svg}svg", XElement.Load(path).Name));
        Assert.Contains("e.x", XElement.Load(scratch["plot-errors-1.svg"]).Value, StringComparison.Ordinal);
        Assert.Contains("L.x", XElement.Load(scratch["plot-gains-1.svg"]).Value, StringComparison.Ordinal);
    }

    [Fact]
    public void A_run_with_no_proof_sets_an_older_certificate_aside_and_clears_only_its_own_old_plots()
    {
        Array.ForEach(["certificate.json", "plot-cells-1.svg", "plot-mine.svg"], name => scratch.Write(name, "old"));
        Report.Save(Evaluated.Value, new(scratch.Root));
        Assert.False(File.Exists(scratch["certificate.json"]) || File.Exists(scratch["plot-cells-1.svg"]));
        Assert.All(["earlier-certificate.json", "plot-mine.svg"], name =>
            Assert.Equal("old", File.ReadAllText(scratch[name])));
    }

    [Fact]
    public void A_report_that_cannot_be_written_leaves_the_earlier_one_whole()
    {
        Array.ForEach(["certificate.json", "result.json"], name => scratch.Write(name, "old"));
        Directory.CreateDirectory(scratch["samples-gains.csv"]);
        Assert.Throws<IOException>(() => Report.Save(Evaluated.Value, new(scratch.Root)));
        Assert.Equal(["old", "old"], Directory.GetFiles(scratch.Root).Select(File.ReadAllText));
    }

    [Fact]
    public void A_cancelled_report_keeps_the_answer_and_says_that_plots_are_missing()
    {
        Report.Save(Evaluated.Value, new(scratch.Root), cancellation: new(canceled: true));
        var page = File.ReadAllText(scratch["report.html"]);
        Assert.Contains("L.x = 1", page, StringComparison.Ordinal);
        Assert.Contains("because the run was stopped", page, StringComparison.Ordinal);
    }

    [Fact]
    public void A_slice_of_the_wrong_length_is_refused() => Assert.Throws<DesignException>(() =>
        Report.Save(Evaluated.Value, new(scratch.Root), new() { Slices = [[0.1, 0.2]] }));

    private double[][] Table(string name, string header)
    {
        var lines = File.ReadAllLines(scratch[name]);
        Assert.Equal(header, lines[0]);
        Assert.True(lines.Length > 20);
        return [.. lines[1..].Select(
            line => Array.ConvertAll(line.Split(','), x => double.Parse(x, CultureInfo.InvariantCulture)))];
    }
}
