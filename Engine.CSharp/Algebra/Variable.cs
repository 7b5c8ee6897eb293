namespace Obsynth.Algebra;

/// <summary>A named unknown. Two variables with one name are the same variable.</summary>
public sealed class Variable(string name) : IEquatable<Variable>
{
    private readonly int hash = name.GetHashCode(StringComparison.Ordinal);

    /// <summary>The name, as it is printed.</summary>
    public string Name { get; } = name;

    /// <summary>Whether the two have one name.</summary>
    public static bool operator ==(Variable? a, Variable? b) => a is null ? b is null : a.Equals(b);

    /// <summary>Whether the two have different names.</summary>
    public static bool operator !=(Variable? a, Variable? b) => !(a == b);

    /// <inheritdoc/>
    public bool Equals(Variable? other) => other is not null && hash == other.hash && Name == other.Name;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Variable);

    /// <inheritdoc/>
    public override int GetHashCode() => hash;

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal static IComparer<Variable> ByName { get; } = Comparer<Variable>.Create(Compare);

    internal static int Compare(Variable a, Variable b) => string.CompareOrdinal(a.Name, b.Name);
}
