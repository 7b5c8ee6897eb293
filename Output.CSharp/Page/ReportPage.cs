using System.Globalization;
using Obsynth.Model;
using Obsynth.Output.Plots;
using Obsynth.Synthesis;

namespace Obsynth.Output.Page;

/// <summary>Some plots under a heading, with a sentence where one helps.</summary>
internal sealed record Chapter(string Title, string? Text, IReadOnlyList<Figure> Figures);

/// <summary>Lays out report.html: one file, with no script and nothing to fetch.</summary>
internal static class ReportPage
{
    private static readonly string Version = typeof(Result).Assembly.GetName().Version!.ToString(3);

    public static string Write(Result result, Figure scale, Chapter[] chapters, string? command) => Html.Of($"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        <link rel="icon" href="data:,">
        <title>Observer for {result.Design.Name}</title>
        <style>
        {Html.Trusted(Style())}</style>
        </head>
        <body>
        <h1>Observer for {result.Design.Name}</h1>
        {Answer(result, scale)}
        {chapters.Select(Of)}
        {Section("Proved set", result.ProvedSet is { } set ? ProvedSet(set) : null)}
        {Section("Warnings", List(result.Warnings.Select(Of)))}
        {Section("Assumptions", List(Explanation.Assumptions(result).Select(line => Html.Of($"{line}"))))}
        {Section("Design", Question(result))}
        {Section("Repeat this run", command is null ? null : Code([command]))}
        <footer>Obsynth {Version}, seed {result.Settings.Seed.ToString(CultureInfo.InvariantCulture)}</footer>
        </body>
        </html>

        """).ToString();

    private static Html Answer(Result result, Figure scale)
    {
        var (plant, count) = (result.Design.Plant, result.Warnings.Count);
        var noun = count == 1 ? "warning" : $"{count} warnings";
        var warnings = count == 0
            ? Html.Empty
            : Html.Of($"""<p><a href="#warnings">Read the {noun}</a> before you use this.</p>""");
        return result.Gain is not { } gain
            ? Html.Of($"""<p class="answer">No gain was found.</p>{warnings}""")
            : Html.Of($"""
                <p class="answer">With the gain <strong>{Explanation.Of(plant, gain)}</strong>,
                {Explanation.Verdict(result)}</p>
                <div class="columns">
                {Of(scale)}
                <div><h3>The observer</h3>{Code(Explanation.Observer(plant, gain))}{warnings}</div>
                </div>
                """);
    }

    private static Html ProvedSet(IReadOnlyList<string> set) => Html.Of($"""
        <p>Every initial error that meets all of these conditions is good. To check that in exact arithmetic, run
        <code>obsynth verify</code> on the design and <code>{Report.CertificateName}</code>.</p>
        {Code(set)}
        """);

    private static Html Question(Result result) => Html.Of($"""
        {Code(Explanation.Plant(result.Design))}
        <dl>{Explanation.Question(result.Design).Select(line => Term(line.Name, line.Text))}</dl>
        """);

    private static Html Term(string name, string text) => $"<dt>{name}</dt><dd><code>{text}</code></dd>";

    private static Html Of(Warning warning) => $"{Explanation.Sentence(warning.Message)} <code>{warning.Code}</code>";

    private static Html Of(Chapter chapter)
    {
        var text = chapter.Text is null ? Html.Empty : Html.Of($"<p>{chapter.Text}</p>");
        return chapter is { Figures: [], Text: null }
            ? Html.Empty
            : Section(chapter.Title, Html.Of($"""{text}<div class="columns">{chapter.Figures.Select(Of)}</div>"""));
    }

    private static Html Of(Figure figure) =>
        Html.Of($"<figure>{Html.Trusted(figure.Svg)}<figcaption>{figure.Caption}</figcaption></figure>");

    private static Html Section(string title, Html? body) => body is { } content
        ? Html.Of($"""<section id="{title.ToLowerInvariant().Replace(' ', '-')}"><h2>{title}</h2>{content}</section>""")
        : Html.Empty;

    private static Html List(IEnumerable<Html> items) =>
        items.Any()
            ? Html.Of($"<ul>{items.Select(item => Html.Of($"<li>{item}</li>"))}</ul>")
            : Html.Of($"<p>None.</p>");

    private static Html Code(IEnumerable<string> lines) => Html.Of($"<pre>{string.Join('\n', lines)}</pre>");

    private static string Style()
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }
}
