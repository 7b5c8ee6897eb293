using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Obsynth.Tests;

/// <summary>Runs what the pages under docs/ show.</summary>
internal static partial class Manual
{
    /// <summary>
    /// Each fenced block of a page: its language, the file that its fence names with title=, and its text.
    /// </summary>
    public static IEnumerable<(string Language, string Title, string Text)> Blocks(string page) =>
        Fence().Matches(File.ReadAllText(Path.Join(Repository.Root, "docs", page)))
            .Select(match => (match.Groups[1].Value, match.Groups[2].Value, match.Groups[3].Value));

    /// <summary>
    /// Saves each block that has a title, and runs each sh block. Each line of a text block must start a line of the
    /// output before it, though its numbers may differ. Returns all the output.
    /// </summary>
    public static string Follow(string page, Scratch scratch)
    {
        Directory.CreateSymbolicLink(scratch["examples"], Path.Join(Repository.Root, "examples"));
        var outputs = new List<string>();
        foreach (var (language, title, text) in Blocks(page))
        {
            if (title.Length > 0)
            {
                scratch.Write(title, text);
            }
            else if (language == "sh")
            {
                var script = "exec 2>&1; obsynth() { dotnet \"$TOOL\" \"$@\"; }\n" + text;
                var start = new ProcessStartInfo("sh", ["-ec", script]) { WorkingDirectory = scratch.Root };
                start.Environment["TOOL"] = Outside.Tool;
                outputs.Add(Outside.Run(start).Expect());
            }
            else if (language == "text")
            {
                Assert.All(Shapes(text), line => Assert.True(
                    Shapes(outputs[^1]).Any(real => real.StartsWith(line, StringComparison.Ordinal)),
                    $"{page} shows a line like '{line}', but the output is:\n{outputs[^1]}"));
            }
        }

        return string.Concat(outputs);
    }

    private static IEnumerable<string> Shapes(string text) => text.Split('\n')
        .Select(line => Figure().Replace(line.Split('…')[0], "")).Where(line => line.Length > 0);

    [GeneratedRegex(@"^```(\w*)(?: title=(\S+))?\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\d+([eE][-+]?\d+|i\b)?|[-+.#\s]")]
    private static partial Regex Figure();
}
