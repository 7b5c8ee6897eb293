using Obsynth.Dsl;
using Obsynth.Model;

namespace Obsynth.Tests;

/// <summary>A small, valid design for a test to change.</summary>
internal static class Spring
{
    private static readonly string[] Lines =
    [
        "state x, v", "x' = v", "v' = -x", "output y = x",
        "initial ball(1)", "error ball(1)", "target ball(0.1)", "gain ball(10)", "horizon 1",
    ];

    /// <summary>These lines, then those of the design that start with other words. "-WORD" drops a line.</summary>
    public static string Text(string changes)
    {
        var given = changes.Split('\n');
        var replaced = given.Select(line => line.Split(' ')[0].TrimStart('-')).ToHashSet();
        return string.Join('\n', given.Where(line => !line.StartsWith('-'))
            .Concat(Lines.Where(line => !replaced.Contains(line.Split(' ')[0]))));
    }

    public static Design With(string changes, params string[] set) => ObsFile.Parse(Text(changes), set);

    public static IReadOnlyList<Diagnostic> Errors(string changes, params string[] set) =>
        Assert.Throws<ObsFileException>(() => With(changes, set)).Diagnostics;

    /// <summary>The only error.</summary>
    public static Diagnostic Error(string changes, params string[] set) => Assert.Single(Errors(changes, set));
}
