using Obsynth.Simulation;
using Obsynth.Synthesis;
using OxyPlot;

namespace Obsynth.Output.Plots;

/// <summary>The regions of gains that the paper's polynomial w picks out, against what simulation finds.</summary>
internal static class PaperPlots
{
    // Sampled shares, and β, cannot tell gains apart more finely than this.
    private const double Tie = 0.97;

    public static IEnumerable<Figure> Of(Study study, IReadOnlyList<IReadOnlyList<double>> errors)
    {
        if (study.Result.Kind is not (JobKind.Design or JobKind.Outer) || study.Maps is not [var map, ..])
        {
            yield break;
        }

        var (plane, outer) = (map.Plane, study.Result.Outer is { Objective: not null } solved ? solved : null);
        var missing = outer is null ? " The paper's programme was not solved, so it has no region here." : "";
        var allowed =
            Enumerable.Range(0, map.Points.Length).Where(i => plane.Contains(plane.Lift(map.Points[i]))).ToArray();
        Figure Draw(
            string name, string caption, string area, Func<double[], bool>? inArea, string dots, Func<int, bool> isDot)
        {
            var chart = plane.NewChart();
            if (inArea is not null)
            {
                chart.Area(area, plane.Trace(inArea, cells: 44), Palette.LightGrey, Palette.Grey);
            }

            plane.DrawEdge(chart, "gain set L");
            chart.Dots(dots, allowed.Where(isDot).Select(i => map.Points[i]), MarkerType.Circle, Palette.Ink, 2);
            return chart.Finish(name, caption + missing + plane.Label, plane.Height);
        }

        var bestBeta = outer?.Gain is { } papers ? outer.Beta(papers.Entries) : 0;
        var best = map.Shares.Where(share => share > 0).DefaultIfEmpty(1).Max();
        yield return Draw(
            "beta",
            "The gains that the paper's β ranks best, against those that simulate best, "
                + $"each to within {Wording.Percent(1 - Tie)}.",
            "best β",
            outer is null ? null : gain => outer.Beta(gain) >= Tie * bestBeta,
            "best in simulation",
            i => map.Shares[i] >= Tie * best);

        double[][] chosen = errors.Count > 0 ? [.. errors.Select(e => e.ToArray())] : Typical(study.Simulator.Errors);
        var truth = study.AreGood(map.Gains, chosen);
        foreach (var (k, error) in chosen.Index())
        {
            yield return Draw(
                $"w-{k + 1}",
                $"The gains that work for the initial error {Wording.Point(study.Design.Plant.Errors, error)}. "
                    + "They must all have w ≥ 1.",
                "w ≥ 1",
                outer is null ? null : gain => outer.W(error, gain) >= outer.Level,
                "works in simulation",
                i => truth[i][k]);
        }
    }

    /// <summary>
    /// A fifth of the way out along two diagonals of E, which in the unit disc is the paper's (0.2, ±0.2).
    /// </summary>
    private static double[][] Typical(Shape errors) => Array.ConvertAll([1.0, -1.0], sign =>
    {
        double[] diagonal = [.. errors.Middle.Select((_, i) => i % 2 == 1 || errors.Dimension == 1 ? sign : 1)];
        return errors.ToUser(errors.Project(Points.Along(errors.Middle, 0.2, diagonal), errors.Middle));
    });
}
