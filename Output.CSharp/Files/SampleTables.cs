using System.Globalization;
using Obsynth.Output.Plots;

namespace Obsynth.Output;

/// <summary>The samples behind the report, as CSV in the user's units.</summary>
internal static class SampleTables
{
    public static IEnumerable<OutputFile> Of(Study study)
    {
        var (plant, evaluation) = (study.Design.Plant, study.Evaluation);
        var (sample, errors) = (evaluation.Sample, plant.Errors.Select(e => e.Name));
        yield return Table(
            "errors",
            [.. errors, "weight", "good", "proved", "miss"],
            sample.Points.Select<double[], double[]>((error, i) =>
            [
                .. error,
                sample.Weights[i],
                evaluation.Verdicts[i].IsGood ? 1 : 0,
                study.Result.IsProved?.Invoke(error) == true ? 1 : 0,
                evaluation.Verdicts[i].Miss,
            ]));

        yield return Table(
            "trajectories",
            ["motion", "good", "t", .. plant.States.Select(x => "state." + x.Name), .. errors],
            study.Motions.SelectMany(
                (motion, m) => Enumerable.Range(0, motion.Path.TimesInEnvelope).Select<int, double[]>(k =>
                [m + 1, motion.IsGood ? 1 : 0, study.Times[k], .. motion.Path.States[k], .. motion.Path.Errors[k]])));

        yield return Table(
            "gains",
            [.. plant.GainEntries.Select(l => l.Name), "roughShare"],
            study.Maps.SelectMany(map => Enumerable.Range(0, map.Points.Length)
                .Where(i => map.Plane.Contains(map.Plane.Lift(map.Points[i])))
                .Select<int, double[]>(i => [.. map.Gains[i], map.Shares[i]])));
    }

    /// <summary>
    /// Each of the user's names follows a prefix of ours, so that no spreadsheet takes it for a formula.
    /// </summary>
    private static OutputFile Table(string name, string[] header, IEnumerable<double[]> rows) => new(
        $"samples-{name}.csv",
        string.Concat(rows.Select(row => row.Select(Number)).Prepend(header.Select(Quoted))
            .Select(row => string.Join(',', row) + "\n")));

    private static string Number(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
