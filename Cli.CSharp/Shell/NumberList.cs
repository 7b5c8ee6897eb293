using System.Globalization;
using Obsynth.Algebra;

namespace Obsynth.Cli;

/// <summary>
/// Reads numbers as they are typed (<c>9.8,-1.5</c>), or pasted from JSON or MATLAB (<c>[9.8; -1.5]</c>).
/// </summary>
internal static class NumberList
{
    /// <summary>A value for each of the names.</summary>
    public static double[] Parse(string option, string text, IReadOnlyList<Variable> names)
    {
        var noun = option.TrimStart('-');
        var hint = $"give {string.Join(',', names)} as numbers with decimal points";
        var entries = new List<double>();
        var expectsEntry = true;
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] is ',' or ';')
            {
                expectsEntry = expectsEntry ? throw Fault($"an entry of the {noun} is missing", at) : true;
            }
            else if (!IsDelimiter(text[at]))
            {
                var word = new string([.. text.Skip(at).TakeWhile(c => !IsDelimiter(c))]);
                entries.Add(TryNumber(word) ?? throw Fault($"the {noun}'s entry '{word}' is not a finite number", at));
                (at, expectsEntry) = (at + word.Length - 1, false);
            }
        }

        return entries.Count == names.Count
            ? [.. entries]
            : throw Fault($"the {noun} has {entries.Count} {(entries.Count == 1 ? "entry" : "entries")}, "
                + $"but this design needs {names.Count}", 0);

        UsageException Fault(string message, int at) => new(option, message, hint) { Caret = (text, at) };
    }

    public static double? TryNumber(string text) =>
        double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;

    private static bool IsDelimiter(char c) => c is ',' or ';' or '[' or ']' or '(' or ')' || char.IsWhiteSpace(c);
}
