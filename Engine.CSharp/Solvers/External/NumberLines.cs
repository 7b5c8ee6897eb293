using System.Globalization;

namespace Obsynth.Solvers.External;

/// <summary>Writes lines of numbers that read back exactly, the same in every locale and on every system.</summary>
internal sealed class NumberLines(TextWriter writer, CancellationToken cancellation = default)
{
    public void Text(string line)
    {
        writer.Write(line);
        writer.Write('\n');
    }

    public void Numbers(params ReadOnlySpan<double> numbers)
    {
        cancellation.ThrowIfCancellationRequested();
        Span<char> text = stackalloc char[32];
        for (var i = 0; i < numbers.Length; i++)
        {
            // Adding zero turns -0 into 0.
            (numbers[i] + 0.0).TryFormat(text, out var length, "R", CultureInfo.InvariantCulture);
            writer.Write(i == 0 ? "" : " ");
            writer.Write(text[..length]);
        }

        writer.Write('\n');
    }
}
