using System.Globalization;
using Obsynth.Output;
using Obsynth.Simulation;
using Obsynth.Synthesis;

namespace Obsynth.Cli;

/// <summary>A result in a screenful of plain text.</summary>
internal static class Summary
{
    private const int BarLength = 20;
    private const int LongestSet = 600;

    public static IEnumerable<string> Of(Result result) =>
    [
        result.Design.Name,
        .. Section(null, Table([.. Facts(result)])),
        .. Section(null, Table([.. Figures(result)])),
        .. Section("Proved for every initial error with", ProvedSet(result.ProvedSet)),
        .. Section("Other gains, simulated", Table([.. Rivals(result)])),
        .. Section(
            "Counterexample",
            result is { Kind: JobKind.Evaluate, Counterexample: { } example }
                ? [Explanation.Of(result.Design.Plant, example)]
                : []),
    ];

    /// <summary>A blank line, a title and indented lines; nothing where there are no lines.</summary>
    public static IEnumerable<string> Section(string? title, IEnumerable<string> lines) => lines.Any()
        ? [title is null ? "" : "\n" + title, .. lines.Select(line => "  " + line)]
        : [];

    /// <summary>Rows with their columns aligned.</summary>
    public static IEnumerable<string> Table(IEnumerable<string[]> rows) =>
        rows.Select(
            row => string.Join("  ", row.Select((cell, k) => cell.PadRight(rows.Max(r => r[k].Length)))).TrimEnd());

    private static IEnumerable<string[]> Facts(Result result)
    {
        var entries = result.Design.Plant.GainEntries;
        var names = entries.Count <= 4 ? string.Join(", ", entries) : $"{entries[0]}, {entries[1]}, ..., {entries[^1]}";
        yield return ["gain", result.Gain is { } gain ? $"{gain}  ({names})" : "none"];
        if (result.Period is { } period)
        {
            var continuous = Share(result.ContinuousShare).Trim();
            yield return ["period", $"{Wording.Number(period)}  (the continuous observer has {continuous})"];
        }

        if (result.Poles is [_, ..] poles)
        {
            yield return ["poles", $"{Explanation.Of(poles)}  (of the linearised error)"];
        }

        if (result.Kind == JobKind.Bound)
        {
            yield return ["cells", $"{result.Cells.Count}"];
        }

        if (result is { Kind: JobKind.Outer, Outer: { } outer })
        {
            var status = $"{outer.Status}, after {outer.Iterations} iterations of the {outer.Solver} solver";
            yield return ["degree", $"{outer.Degree}"];
            yield return ["status", status.ToLowerInvariant()];
            yield return ["objective", outer.Objective?.ToString("F6", CultureInfo.InvariantCulture) ?? "none"];
        }
    }

    private static IEnumerable<string[]> Figures(Result result) =>
        Explanation.Shares(result).Select(s => new[] { s.Name, Share(s.Share), Bar(s.Share), s.Meaning });

    private static IEnumerable<string[]> Rivals(Result result)
    {
        if (result is { Kind: JobKind.Design, Outer: { Gain: { } gain } outer })
        {
            var remark = outer.Objective > 0.999 ? "  (arbitrary: this degree tells no gains apart)" : "";
            yield return [$"paper's, degree {outer.Degree}", Share(result.OuterShare), $"{gain}{remark}"];
        }

        foreach (var baseline in result.Baselines)
        {
            yield return [baseline.Name, Share(baseline.SimulatedShare), $"{baseline.Gain}"];
        }
    }

    private static IEnumerable<string> ProvedSet(IReadOnlyList<string>? conditions) =>
        conditions is null ? []
        : conditions.Sum(text => text.Length) <= LongestSet ? conditions
        : [$"{conditions.Count} conditions that are too long to show here: see --json or the report of --out DIR"];

    private static string Share(double? share) => (share is { } value ? Wording.Percent(value) : "none").PadLeft(5);

    private static string Bar(double? share) =>
        new string('#', (int)Math.Round(BarLength * share ?? 0)).PadRight(BarLength, '.');
}
