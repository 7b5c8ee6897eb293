using System.Globalization;
using Obsynth.Algebra;

namespace Obsynth.Model;

/// <summary>
/// An observer gain in the user's units, with a row for each state. Each entry means exactly the decimal that it
/// prints as, so the gain that is shown is the gain that is proved.
/// </summary>
public sealed class Gain : IEquatable<Gain>
{
    private readonly double[] entries;

    /// <summary>A gain for a plant, from its entries row by row.</summary>
    /// <exception cref="DesignException">There are too few or too many entries, or one is not finite.</exception>
    public Gain(Plant plant, IEnumerable<double> entries)
    {
        // Adding zero turns -0 into 0.
        this.entries = [.. entries.Select(entry => entry + 0.0)];
        var names = plant.GainEntries;
        if (this.entries.Length != names.Count)
        {
            throw new DesignException(
                $"the gain has {this.entries.Length} entries, but this design needs {names.Count}",
                $"give {string.Join(",", names)}");
        }

        if (Array.FindIndex(this.entries, entry => !double.IsFinite(entry)) is >= 0 and var bad)
        {
            throw new DesignException($"the gain's entry {names[bad]} is not a finite number");
        }

        Rows = [.. this.entries.Chunk(plant.Outputs.Count)];
    }

    /// <summary>The entries, row by row.</summary>
    public IReadOnlyList<double> Entries => entries;

    /// <summary>A row for each state, with an entry for each output.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Rows { get; }

    internal IReadOnlyList<Rational> Exact => field ??= Array.ConvertAll(entries, Rational.FromDecimal);

    /// <inheritdoc/>
    public bool Equals(Gain? other) => other is not null && entries.AsSpan().SequenceEqual(other.entries);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Gain);

    /// <inheritdoc/>
    public override int GetHashCode() => entries.Aggregate(0, HashCode.Combine);

    /// <summary>The entries as <c>--gain</c> takes them, such as <c>9.8,-1.5</c>.</summary>
    public override string ToString() =>
        string.Join(',', entries.Select(e => e.ToString("R", CultureInfo.InvariantCulture)));
}
