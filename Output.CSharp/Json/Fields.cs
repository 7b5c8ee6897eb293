using System.Collections;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Obsynth.Output;

/// <summary>A JSON object, laid out to be read as well as parsed: numbers, and rows of numbers, share a line.</summary>
internal sealed class Fields : OrderedDictionary<string, object?>
{
    public override string ToString() => Write(this, "");

    private static string Write(object? value, string indent) => value switch
    {
        null => "null",
        bool truth => truth ? "true" : "false",
        int or long => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        double number => double.IsFinite(number) ? (number + 0.0).ToString("R", CultureInfo.InvariantCulture) : "null",
        string text => Quote(text),
        Enum name => Quote(JsonNamingPolicy.KebabCaseLower.ConvertName(name.ToString())),
        Fields fields =>
            Block('{', fields.Select(f => $"{Quote(f.Key)}: {Write(f.Value, indent + "  ")}"), '}', indent),
        IEnumerable<double> or IEnumerable<IEnumerable<double>> =>
            $"[{string.Join(", ", Items((IEnumerable)value, indent))}]",
        IEnumerable items => Block('[', Items(items, indent), ']', indent),
        _ => throw new ArgumentException($"A {value.GetType()} has no form in JSON.", nameof(value)),
    };

    private static IEnumerable<string> Items(IEnumerable items, string indent) =>
        items.Cast<object?>().Select(item => Write(item, indent + "  "));

    private static string Block(char open, IEnumerable<string> lines, char close, string indent) =>
        string.Join(",", lines.Select(line => $"\n{indent}  {line}")) is { Length: > 0 } body
            ? $"{open}{body}\n{indent}{close}"
            : $"{open}{close}";

    // The relaxed encoder leaves <= and + readable. This text is never placed in HTML unescaped.
    private static string Quote(string text) => $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text)}\"";
}
