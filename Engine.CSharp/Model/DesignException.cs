namespace Obsynth.Model;

/// <summary>A design, or a gain for it, makes no sense. The message names the cause.</summary>
public class DesignException(string message, string? hint = null) : Exception(message)
{
    /// <summary>What to change, where that can be said.</summary>
    public string? Hint { get; } = hint;
}
