namespace Obsynth.Cli;

/// <summary>The command line, or a file that it names, cannot be used.</summary>
/// <param name="place">The option or file at fault.</param>
/// <param name="message">What is wrong with it.</param>
/// <param name="hint">What to do instead.</param>
internal sealed class UsageException(string place, string message, string? hint = null) : Exception(message)
{
    /// <summary>The option's value and the offset of the fault in it, where a caret helps.</summary>
    public (string Text, int Offset)? Caret { get; init; }

    /// <summary>The message in the form of the parser's.</summary>
    public string Text => (Caret is var (text, offset)
        ? $"{place}:1:{offset + 1}: error: {Message}\n  {text}\n  {new string(' ', offset)}^"
        : $"{place}: error: {Message}") + (hint is null ? "" : $"\n  hint: {hint}");
}
