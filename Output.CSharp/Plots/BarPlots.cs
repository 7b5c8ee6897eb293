using Obsynth.Simulation;
using Obsynth.Synthesis;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Obsynth.Output.Plots;

/// <summary>Shares side by side.</summary>
internal static class BarPlots
{
    /// <summary>Proved, simulated and ceiling on one scale.</summary>
    public static Figure Scale(Result result)
    {
        var shares = Explanation.Shares(result).ToArray();
        return Draw(
            "shares",
            string.Join(' ', shares.Select(s => Explanation.Sentence($"{s.Name}: {s.Meaning}"))),
            [.. shares.Select(s => (s.Name, s.Share, s.Name switch
            {
                "proved" => Palette.Blue,
                "simulated" => Palette.Sky,
                _ => Palette.LightGrey,
            }))],
            top: 1);
    }

    public static IEnumerable<Figure> Comparison(Study study)
    {
        var rivals = study.Rivals;
        if (rivals.Count > 1)
        {
            yield return Draw(
                "comparison",
                $"The simulated share of each gain: {string.Join(", ", rivals.Select(Describe))}.",
                [.. rivals.Select(
                    (rival, k) => (rival.Name, (double?)rival.Share, k == 0 ? Palette.Blue : Palette.Sky))],
                rivals.Max(rival => rival.Share) is > 0 and var most ? most : 1);
        }
    }

    private static string Describe(Rival rival) => $"{rival.Name} ({$"{rival.Gain}".Replace(",", ", ")})";

    private static Figure Draw(
        string name, string caption, (string Name, double? Share, OxyColor Colour)[] rows, double top)
    {
        var names =
            new CategoryAxis { StartPosition = 1, EndPosition = 0, GapWidth = 0.45, TickStyle = TickStyle.None };
        names.Labels.AddRange(rows.Select(row => row.Name));

        // The room past the top is for the longest bar's label.
        var scale = Chart.Axis("share of the initial errors (%)", 0, 119 * top);
        var chart = new Chart(scale, names);
        foreach (var (k, row) in rows.Index())
        {
            chart.Label(row.Share is { } share ? Wording.Percent(share) : "none", new(100 * row.Share ?? 0, k));
            var bar = new BarSeries { IsStacked = true, FillColor = row.Colour };
            bar.Items.Add(new(100 * row.Share ?? 0, k));
            chart.Add(bar);
        }

        return chart.Finish(name, caption, 66 + 34 * rows.Length);
    }
}
