using System.Globalization;
using System.Text.RegularExpressions;

namespace Obsynth.Tests.Language;

/// <summary>Runs the shipped scripts, and the manual's, in F# Interactive.</summary>
public class ScriptTests
{
    [Fact]
    public void The_papers_script_finds_the_reference_optima_and_draws_the_figures()
    {
        using var folder = new Scratch();

        var output = Fsi(Repository.Root, "examples/paper.fsx", "4", folder.Root);

        Assert.Equal([0.962121, 0.967066], Figures(output, @"optimum is (\S+)"), (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Equal([31.6, 12.4], Figures(output, @"arbitrary +- +(\S+)%"), (a, b) => Math.Abs(a - b) < 1);
        Assert.Equal([100, 17.2], Figures(output, @"by simulation +- +(\S+)%"), (a, b) => Math.Abs(a - b) < 1);
        Assert.NotEmpty(Directory.GetFiles(folder["paper-nonlinear"], "*.svg", SearchOption.AllDirectories));
    }

    [Fact]
    public void The_sweep_shows_that_a_later_deadline_admits_more_errors()
    {
        var shares = Figures(Fsi(Repository.Root, "examples/sweep-horizon.fsx"), @"\n[\d.]+ +- +(\S+)%");

        Assert.Equal(3, shares.Length);
        Assert.True(0 < shares[0] && shares[0] < shares[1] && shares[1] < shares[2], string.Join(", ", shares));
    }

    [Fact]
    public void The_scripting_page_prints_what_it_shows()
    {
        using var folder = new Scratch();
        Directory.CreateSymbolicLink(folder["examples"], Path.Join(Repository.Root, "examples"));
        var blocks = Manual.Blocks("scripting.md").ToLookup(block => block.Language, block => block.Text);
        var script = string.Join('\n', blocks["fsharp"])
            .Replace("#load \"", $"#load @\"{Repository.Root}/", StringComparison.Ordinal);

        var output = Fsi(folder.Root, folder.Write("page.fsx", script));

        Assert.All(blocks["text"].SelectMany(text => text.Split('\n')), line =>
            Assert.Contains(line.Split('…')[0], output, StringComparison.Ordinal));
    }

    [Fact]
    public void A_system_block_gives_the_design_that_its_text_does()
    {
        using var folder = new Scratch();
        var script = folder.Write("all.fsx", $$"""
            #load @"{{Repository.Root}}/examples/obsynth.fsx"
            open Obsynth.Dsl
            let x, v, u, d, k = symbol "x", symbol "v", symbol "u", symbol "d", symbol "k"
            system "all" {
                gain [ gainFor x "a" |> fixedAt 1.0; ball 9.0 ]
                rate x (2 * v - 1.5 / (2 + cos time) + u)
                rate v (-k * x ** 3 + log (1 + v * v) - sqrt (exp x) / 4.0)
                output "a" (x + d)
                output "b" (tanh v)
                input u (-1.0, 1.0)
                disturbance d (0.0, 0.1)
                uncertain k (1.0, 2.0)
                initial [ ball 1.0; x |> atLeast 0.0 ]
                error [ normAtMost 1.0 [ errorOf x; errorOf v / 2 ] ]
                transient [ ball 3.0 ]
                target [ errorOf x ** 4 |> atMost 0.5 ]
                envelope [ v |> within (-5.0, 5.0) ]
                horizon 2
                degree 4
            }
            |> printf "%O"
            """);

        Assert.Equal(
            Examples.Parse("""
                system all; state x, v; input u in [-1, 1]; disturbance d in [0, 0.1]; param k in [1, 2]
                x' = 2*v - 1.5/(2 + cos(t)) + u
                v' = -k*x^3 + ln(1 + v*v) - sqrt(exp(x))/4
                output a = x + d, b = tanh(v)
                initial ball(1), x >= 0; error norm(e.x, e.v/2) <= 1; transient ball(3); target e.x^4 <= 0.5
                gain L.x.a = 1, ball(9); envelope v in [-5, 5]; horizon 2; degree 4
                """).ToString(),
            Fsi(folder.Root, script));
    }

    [Fact]
    public void The_language_page_shows_a_valid_design() => Assert.Equal(
        3, Examples.Parse(Manual.Blocks("language.md").Single(b => b.Language == "obs").Text).Plant.Signals.Count);

    /// <summary>The libraries under test come before any others that the checkout has built.</summary>
    private static string Fsi(string folder, params string[] arguments) =>
        Outside.Run(folder, "dotnet", ["fsi", "--warnaserror", $"--lib:{AppContext.BaseDirectory}", .. arguments])
            .Expect().ReplaceLineEndings("\n");

    private static double[] Figures(string output, string pattern) =>
        [.. Regex.Matches(output, pattern).Select(m => double.Parse(m.Groups[1].Value, CultureInfo.InvariantCulture))];
}
