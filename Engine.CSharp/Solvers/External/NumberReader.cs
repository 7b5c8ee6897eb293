using System.Globalization;

namespace Obsynth.Solvers.External;

/// <summary>
/// Reads a solver's output word by word, in constant memory. Braces, commas and equals signs part words.
/// </summary>
internal sealed class NumberReader(TextReader reader, CancellationToken cancellation = default)
{
    private readonly char[] word = new char[128];

    public bool AtEnd
    {
        get
        {
            while (reader.Peek() is >= 0 and var next && Parts(next))
            {
                reader.Read();
            }

            return reader.Peek() < 0;
        }
    }

    /// <summary>The next word, which is valid until the one after is read. A very long one is cut.</summary>
    /// <exception cref="FormatException">There is none.</exception>
    public ReadOnlySpan<char> Word()
    {
        cancellation.ThrowIfCancellationRequested();
        var length = AtEnd ? throw new FormatException("it ends too soon") : 0;
        while (reader.Read() is >= 0 and var next && !Parts(next))
        {
            word[Math.Min(length, word.Length - 1)] = (char)next;
            length = Math.Min(length + 1, word.Length);
        }

        return word.AsSpan(0, length);
    }

    /// <summary>Reads up to the end of this word.</summary>
    public NumberReader After(string label)
    {
        while (!Word().SequenceEqual(label))
        {
            // Everything else in the file is commentary.
        }

        return this;
    }

    public double Number() =>
        Word() is var text && text.Length < word.Length
        && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : throw new FormatException("it has something else where a finite number belongs");

    public int Whole() => int.TryParse(Word(), NumberStyles.None, CultureInfo.InvariantCulture, out var value)
        ? value
        : throw new FormatException("it has something else where a whole number belongs");

    private static bool Parts(int character) => character is <= ' ' or '{' or '}' or ',' or '=';
}
