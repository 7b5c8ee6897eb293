using Obsynth.Algebra;

namespace Obsynth.Output.Code;

/// <summary>What differs between the languages in which an observer can be written.</summary>
internal abstract class Dialect
{
    public abstract string Pi { get; }

    /// <summary>
    /// Whether a local variable with this name would not compile. No such name ends in an underscore.
    /// </summary>
    public abstract bool IsReserved(string name);

    public abstract string Function(Operation operation);

    /// <summary>A call that raises a value to a whole power.</summary>
    public abstract string Power(string value, string exponent);

    public abstract string Declare(string name, string value);

    public abstract IReadOnlyList<OutputFile> Files(Observer observer);

    protected static HashSet<string> Words(string text) =>
        [.. text.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)];

    /// <summary>Lines for a template, in which the first is already indented.</summary>
    protected static string Block(string indent, IEnumerable<string> lines) =>
        string.Join('\n', lines.Select((line, i) => i == 0 ? line : (indent + line).TrimEnd()));
}
