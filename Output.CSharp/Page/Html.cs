using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Obsynth.Output.Page;

/// <summary>Markup. Whatever is put into it is escaped unless it is markup too, so users' text stays text.</summary>
[InterpolatedStringHandler]
internal readonly struct Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder text = new(literalLength + 16 * formattedCount);

    public static Html Empty => Trusted("");

    public static Html Of(Html markup) => markup;

    /// <summary>Markup that we made ourselves, with its text escaped already.</summary>
    public static Html Trusted(string markup)
    {
        var html = new Html(markup.Length, 0);
        html.AppendLiteral(markup);
        return html;
    }

    public void AppendLiteral(string markup) => text.Append(markup);

    public void AppendFormatted(string value) =>
        text.Append(WebUtility.HtmlEncode(string.Concat(value.Select(c => char.IsControl(c) && c != '\n' ? '?' : c))));

    public void AppendFormatted(Html markup) => text.Append(markup.text);

    public void AppendFormatted(IEnumerable<Html> parts) => text.AppendJoin('\n', parts);

    public override string ToString() => text.ToString();
}
