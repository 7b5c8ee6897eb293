using System.Text.RegularExpressions;
using Obsynth.Checking;
using Obsynth.Model;
using Obsynth.Output.Page;
using Obsynth.Output.Plots;
using Obsynth.Synthesis;

namespace Obsynth.Output;

/// <summary>What a report shows besides the result.</summary>
public sealed record ReportSettings
{
    /// <summary>The command that repeats the run.</summary>
    public string? Command { get; init; }

    /// <summary>The initial errors at which {w ≥ 1} is drawn; two typical ones, where this is empty.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Slices { get; init; } = [];
}

/// <summary>
/// Writes a result as the tool's <c>--out</c> does: the page, the JSON, the certificate, plots and samples.
/// </summary>
public static partial class Report
{
    internal const string ResultName = "result.json", CertificateName = "certificate.json";
    private const string EarlierCertificateName = "earlier-certificate.json";

    /// <summary>
    /// Writes the files, and returns their paths, that of report.html first. An earlier report is replaced, and its
    /// certificate, where this result has none, is renamed earlier-certificate.json.
    /// </summary>
    /// <param name="result">What to report.</param>
    /// <param name="folder">Where to write.</param>
    /// <param name="settings">What else to show.</param>
    /// <param name="cancellation">Leaves out the plots that have not been simulated yet. The rest is still
    /// written.</param>
    /// <exception cref="DesignException">A slice has the wrong number of errors.</exception>
    /// <exception cref="IOException">A write failed. The earlier files are then unchanged.</exception>
    public static IReadOnlyList<string> Save(
        Result result, OutputFolder folder, ReportSettings? settings = null, CancellationToken cancellation = default)
    {
        var files = Files(result, settings ?? new(), cancellation);
        return folder.Write(files, beforeReplacing: () =>
        {
            if (result.Certificate is null && File.Exists(folder.PathOf(CertificateName)))
            {
                File.Move(folder.PathOf(CertificateName), folder.PathOf(EarlierCertificateName), overwrite: true);
            }

            var names = Directory.GetFiles(folder.Path).Select(path => Path.GetFileName(path));
            foreach (var stale in names.Where(name => Ours().IsMatch(name)).Except(files.Select(file => file.Name)))
            {
                File.Delete(folder.PathOf(stale));
            }
        });
    }

    private static OutputFile[] Files(Result result, ReportSettings settings, CancellationToken cancellation)
    {
        var plant = result.Design.Plant;
        if (settings.Slices.Any(error => error.Count != plant.Errors.Count || !error.All(double.IsFinite)))
        {
            throw new DesignException($"a slice needs a finite value for each of {string.Join(", ", plant.Errors)}");
        }

        var study = new Study(result, cancellation);
        (T[] Items, string? Excuse) Gather<T>(Func<IEnumerable<T>> source)
        {
            var items = new List<T>();
            try
            {
                items.AddRange(result.Gain is null ? [] : source());
                return ([.. items], null);
            }
            catch (Exception e) when (e is not OutOfMemoryException)
            {
                // No plot is worth the loss of a result and its certificate.
                var cause = e is OperationCanceledException ? "the run was stopped" : e.Message;
                return ([.. items], Explanation.Sentence($"plots are missing here, because {cause}"));
            }
        }

        Chapter Chapter(string title, string? text, params Func<Study, IEnumerable<Figure>>[] sources)
        {
            var (figures, excuse) = Gather(() => sources.SelectMany(source => source(study)));
            return new(title, excuse ?? text, figures);
        }

        var counterexample = result.Counterexample is { } example
            ? "A counterexample. " + Explanation.Of(plant, example)
            : null;
        var scale = BarPlots.Scale(result);
        Chapter[] chapters =
        [
            Chapter("Initial errors and gains", null, ErrorPlots.Of, GainPlots.Shares),
            Chapter("Errors against time", counterexample, TimePlots.Of),
            Chapter("Other gains, and the ceiling", null, BarPlots.Comparison, GainPlots.Cells),
            Chapter("The paper's method", null, _ => PaperPlots.Of(study, settings.Slices)),
        ];
        return
        [
            new("report.html", ReportPage.Write(result, scale, chapters, settings.Command)),
            new(ResultName, ResultJson.Write(result) + "\n"),
            .. result.Certificate is { } proof
                ? [new(CertificateName, CertificateJson.Write(proof))]
                : (OutputFile[])[],
            .. chapters.SelectMany(c => c.Figures).Prepend(scale)
                .Select(f => new OutputFile($"plot-{f.Name}.svg", f.Svg + "\n")),
            .. Gather(() => SampleTables.Of(study)).Items,
        ];
    }

    [GeneratedRegex(@"^(plot-(shares|errors|gains|time|comparison|cells|beta|w)(-\d+)?\.svg"
        + @"|samples-(errors|gains|trajectories)\.csv)$")]
    private static partial Regex Ours();
}
