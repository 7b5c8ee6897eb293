using System.Text;

namespace Obsynth.Benchmarks;

/// <summary>Keeps docs/benchmarks.md current: a section's output replaces what lies between its two marks.</summary>
internal static class Page
{
    private const string End = "<!-- end -->";

    private static string Location => Path.Combine(Machine.Checkout, "docs", "benchmarks.md");

    public static void Record(string name, Action print)
    {
        var (console, text) = (Console.Out, new StringBuilder());
        using (var both = new Tee(console, text))
        {
            Console.SetOut(both);
            print();
            Console.SetOut(console);
        }

        var (page, mark) = (File.ReadAllText(Location), $"<!-- {name} -->");
        var start = page.IndexOf(mark, StringComparison.Ordinal) is >= 0 and var at
            ? at + mark.Length
            : throw new InvalidDataException($"{Location} has no mark {mark}.");
        var rest = page[page.IndexOf(End, start, StringComparison.Ordinal)..];
        File.WriteAllText(Location, $"{page[..start]}\n\n{text}\n{rest}".ReplaceLineEndings("\n"));
    }

    private sealed class Tee(TextWriter console, StringBuilder text) : TextWriter
    {
        public override Encoding Encoding => console.Encoding;

        public override void Write(char value)
        {
            console.Write(value);
            text.Append(value);
        }
    }
}
