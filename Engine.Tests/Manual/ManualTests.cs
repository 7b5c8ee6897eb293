using System.Globalization;
using System.Text.RegularExpressions;
using Obsynth.Cli;

namespace Obsynth.Tests;

public sealed class ManualTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [FactNeeding("sh", "cc")]
    public void The_tutorial_leads_from_equations_to_running_C_that_meets_the_target()
    {
        var last = Regex.Match(
            Manual.Follow("tutorial.md", scratch), @"speed +(\S+), estimate +(\S+)", RegexOptions.RightToLeft);
        double Read(int group) => double.Parse(last.Groups[group].Value, CultureInfo.InvariantCulture);
        Assert.Equal(Read(1), Read(2), 2.0);
    }

    [FactNeeding("sh")]
    public void The_commands_page_runs_as_shown() =>
        Assert.Contains("the certificate is valid", Manual.Follow("commands.md", scratch), StringComparison.Ordinal);

    [Fact]
    public void The_commands_page_names_every_command_and_option()
    {
        var page = File.ReadAllText(Path.Join(Repository.Root, "docs", "commands.md"));
        Assert.All(
            Tool.Verbs.Where(verb => !verb.Hidden)
                .SelectMany(verb => verb.Options.Select(o => o.Name).Append(verb.Name)),
            name => Assert.Matches($"[` ]{name}[` =]", page));
    }

    [Fact]
    public void The_snippets_of_the_API_page_run_in_order()
    {
        Directory.CreateDirectory(scratch["examples"]);
        File.Copy(Repository.Example("pendulum"), scratch["examples/pendulum.obs"]);
        var snippets = Manual.Blocks("api.md").Where(block => block.Language == "csharp").Select(block => block.Text);
        Assert.Contains(
            "valid: True", CSharpCompiler.Run(scratch, string.Concat(snippets)).Expect(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_CSharp_sample_designs_proves_and_generates()
    {
        var source = File.ReadAllText(Path.Join(Repository.Root, "examples", "csharp", "Program.cs"));
        Assert.Contains(
            "is valid: True", CSharpCompiler.Run(scratch, source, "out").Expect(), StringComparison.Ordinal);
        Assert.True(File.Exists(scratch["out/report.html"]) && File.Exists(scratch["out/spring_observer.c"]));
    }
}
