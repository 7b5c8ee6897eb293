using Obsynth.Algebra;

namespace Obsynth.Sos.Lowering;

/// <summary>
/// Remembers values that depend only on some lists of monomials and a label, since the programmes of one proof repeat a
/// few shapes many times. It forgets everything once it is full, and is safe to share between threads.
/// </summary>
internal sealed class MonomialCache<T>(Func<T, double> bytesOf)
    where T : class
{
    private const double Capacity = 64e6;

    private readonly Dictionary<Key, T> values = [];
    private double bytes;

    public T GetOrAdd(Monomial[][] lists, Func<T> create, string label = "")
    {
        var key = new Key(lists, label);
        lock (values)
        {
            if (values.TryGetValue(key, out var known))
            {
                return known;
            }
        }

        var value = create();
        var size = bytesOf(value);
        lock (values)
        {
            if (bytes + size > Capacity)
            {
                values.Clear();
                bytes = 0;
            }

            bytes += size < Capacity && values.TryAdd(key, value) ? size : 0;
        }

        return value;
    }

    private sealed class Key(Monomial[][] lists, string label) : IEquatable<Key>
    {
        private readonly Monomial[][] lists = lists;
        private readonly string label = label;

        public bool Equals(Key? other) =>
            other?.label == label && other.lists.Length == lists.Length
            && lists.Zip(other.lists, (a, b) => a == b || a.AsSpan().SequenceEqual(b)).All(same => same);

        public override bool Equals(object? obj) => Equals(obj as Key);

        public override int GetHashCode()
        {
            var hash = label.GetHashCode(StringComparison.Ordinal);
            foreach (var list in lists)
            {
                foreach (var monomial in list)
                {
                    hash = unchecked(31 * hash + monomial.GetHashCode());
                }
            }

            return hash;
        }
    }
}
