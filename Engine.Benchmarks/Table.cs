namespace Obsynth.Benchmarks;

/// <summary>Prints a Markdown table row by row, so that a run that is stopped still leaves its figures.</summary>
internal static class Table
{
    public static void Head(params string[] columns)
    {
        Row(columns);
        Console.WriteLine($"|{string.Concat(columns.Select(_ => "---|"))}");
    }

    public static void Row(params object?[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Seconds(double seconds) => seconds < 10 ? $"{seconds:0.00} s" : $"{seconds:0.0} s";

    public static string Percent(double? share) => share is { } value ? $"{100 * value:G3}%" : "none";
}
