using System.Globalization;

namespace Obsynth.Algebra;

/// <summary>A product of powers of variables.</summary>
public sealed class Monomial : IEquatable<Monomial>
{
    // Sorted by name; every power is positive.
    private readonly (Variable Variable, int Power)[] factors;
    private readonly int hash;

    private Monomial((Variable Variable, int Power)[] factors)
    {
        this.factors = factors;
        foreach (var (variable, power) in factors)
        {
            Degree = checked(Degree + power);
            hash = unchecked(hash + variable.GetHashCode() * power);
        }
    }

    /// <summary>The empty product.</summary>
    public static Monomial One { get; } = new([]);

    /// <summary>The variables that occur, by name, with their powers.</summary>
    public IReadOnlyList<(Variable Variable, int Power)> Factors => factors;

    /// <summary>The sum of the powers.</summary>
    public int Degree { get; }

    /// <summary>By degree, then with higher powers of earlier names first.</summary>
    internal static IComparer<Monomial> Graded { get; } = Comparer<Monomial>.Create(Compare);

    /// <summary>Whether every power is even, so that the value is never negative.</summary>
    internal bool IsSquare => Array.TrueForAll(factors, factor => factor.Power % 2 == 0);

    /// <summary>The product.</summary>
    public static Monomial operator *(Monomial a, Monomial b)
    {
        if (a.Degree == 0 || b.Degree == 0)
        {
            return a.Degree == 0 ? b : a;
        }

        var (left, right) = (a.factors, b.factors);
        var merged = new (Variable Variable, int Power)[left.Length + right.Length];
        var (i, j, count) = (0, 0, 0);
        while (i < left.Length || j < right.Length)
        {
            var order = i == left.Length ? 1
                : j == right.Length ? -1
                : Variable.Compare(left[i].Variable, right[j].Variable);
            merged[count++] = order < 0 ? left[i++]
                : order > 0 ? right[j++]
                : (left[i].Variable, checked(left[i++].Power + right[j++].Power));
        }

        return new(count == merged.Length ? merged : merged[..count]);
    }

    /// <summary>One variable to a power that is not negative.</summary>
    public static Monomial Of(Variable variable, int power = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(power);
        return power == 0 ? One : new([(variable, power)]);
    }

    /// <summary>Every monomial in these variables with at most this degree, lowest degree first.</summary>
    public static IReadOnlyList<Monomial> UpTo(IEnumerable<Variable> variables, int degree)
    {
        List<Monomial> all = degree < 0 ? [] : [One];
        foreach (var variable in variables.Distinct())
        {
            all = [.. all.SelectMany(m => Enumerable.Range(0, degree - m.Degree + 1).Select(p => m * Of(variable, p)))];
        }

        all.Sort(Graded);
        return all;
    }

    /// <summary>The power of one variable; zero where it does not occur.</summary>
    public int PowerOf(Variable variable)
    {
        foreach (var factor in factors)
        {
            if (factor.Variable.Equals(variable))
            {
                return factor.Power;
            }
        }

        return 0;
    }

    /// <inheritdoc/>
    public bool Equals(Monomial? other) =>
        other is not null && hash == other.hash && factors.AsSpan().SequenceEqual(other.factors);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Monomial);

    /// <inheritdoc/>
    public override int GetHashCode() => hash;

    /// <summary>Text such as <c>x^2*y</c>.</summary>
    public override string ToString() =>
        Degree == 0
            ? "1"
            : string.Join('*', factors.Select(f => f.Power == 1
                ? f.Variable.Name
                : string.Create(CultureInfo.InvariantCulture, $"{f.Variable}^{f.Power}")));

    /// <summary>The number of monomials of at most a degree, without listing them.</summary>
    internal static double Count(int variables, int degree) =>
        degree < 0 ? 0 : Enumerable.Range(1, variables).Aggregate(1.0, (count, k) => count * ((double)degree + k) / k);

    internal int DegreeIn(IEnumerable<Variable> variables) => variables.Sum(PowerOf);

    /// <summary>The factors whose variable passes the test.</summary>
    internal Monomial Where(Func<Variable, bool> keep) => new(Array.FindAll(factors, factor => keep(factor.Variable)));

    /// <summary>This monomial with one variable's power replaced.</summary>
    internal Monomial With(Variable variable, int power) => Where(other => other != variable) * Of(variable, power);

    internal double Evaluate(Func<Variable, double> valueOf)
    {
        var product = 1.0;
        foreach (var (variable, power) in factors)
        {
            var value = valueOf(variable);
            for (var i = 0; i < power; i++)
            {
                product *= value;
            }
        }

        return product;
    }

    private static int Compare(Monomial a, Monomial b)
    {
        var order = a.Degree.CompareTo(b.Degree);
        for (var i = 0; order == 0 && i < a.factors.Length; i++)
        {
            order = Variable.Compare(a.factors[i].Variable, b.factors[i].Variable);
            order = order != 0 ? order : b.factors[i].Power.CompareTo(a.factors[i].Power);
        }

        return order;
    }
}
