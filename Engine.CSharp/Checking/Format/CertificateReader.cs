using System.Globalization;
using System.Text.Json;
using Obsynth.Algebra;

namespace Obsynth.Checking.Format;

/// <summary>
/// Reads a certificate's parts from JSON, within limits that keep the check's cost in step with the file's size.
/// </summary>
internal sealed class CertificateReader
{
    public const int MaxDigits = 200;
    public const int MaxPieces = 256;
    public const int MaxFunnels = 256;
    public const int MaxOrder = 8;
    public const int MaxDegree = 24;
    public const int MaxBasis = 2000;
    public const int MaxCentreDegree = 3;

    private readonly Dictionary<string, Monomial> monomials = new() { ["1"] = Algebra.Monomial.One };

    public Certificate Read(JsonElement root)
    {
        if (Text(Get(root, "format")) != CertificateJson.FormatName)
        {
            throw new FormatException($"its format is not '{CertificateJson.FormatName}'.");
        }

        if (Get(root, "version").GetInt32() is not CertificateJson.Version and var version)
        {
            throw new FormatException(
                $"it has version {version}, and this release reads version {CertificateJson.Version}.");
        }

        return new(
            Text(Get(root, "system")),
            List(root, "gain", GainEntry),
            List(root, "set", Polynomial, MaxFunnels),
            root.TryGetProperty("plant", out var plant) ? Evidence(plant) : null,
            Evidence(Get(root, "error")));
    }

    private static JsonElement Get(JsonElement owner, string name) =>
        owner.TryGetProperty(name, out var value) ? value : throw new FormatException($"'{name}' is missing.");

    private static string Text(JsonElement text) => text.GetString() ?? throw new FormatException("a string is null.");

    private static T[] List<T>(JsonElement owner, string name, Func<JsonElement, T> read, int limit = MaxBasis)
    {
        var list = Get(owner, name);
        Limits.Require(list.GetArrayLength(), limit, $"entries in a certificate's '{name}'");
        return [.. list.EnumerateArray().Select(read)];
    }

    private static Rational Number(string text)
    {
        Limits.Require(text.Length, MaxDigits, "digits in a certificate's number");
        return text.Contains('/') ? throw new FormatException($"'{text}' is not a decimal.") : Rational.Parse(text);
    }

    private static Rational[] Row(JsonElement row) => [.. row.EnumerateArray().Select(Text).Select(Number)];

    private static Interval? Limit(JsonElement limit) => Row(limit) switch
    {
        [] => null,
        [var lo, var hi] => new(lo, hi),
        _ => throw new FormatException("a limit is not a pair of numbers."),
    };

    /// <summary>A factor is written out in full, so that a short file cannot ask for many products.</summary>
    private static long[][] Triangle(JsonElement multiplier)
    {
        var rows = List(multiplier, "factor", row => row.EnumerateArray().Select(entry => entry.GetInt64()).ToArray());
        return rows.Index().All(row => row.Item.Length == row.Index + 1)
            ? rows
            : throw new FormatException("a factor is not triangular.");
    }

    /// <summary>
    /// A gain is printed from doubles, so only a decimal that a double prints as can be the gain that is proved.
    /// </summary>
    private static double GainEntry(JsonElement entry) =>
        Number(entry.GetRawText()) == Rational.FromDecimal(entry.GetDouble())
            ? entry.GetDouble()
            : throw new FormatException("an entry of the gain has more digits than a double holds.");

    private static int Whole(int value, int least, int limit, string what)
    {
        Limits.Require(Math.Abs((long)value), limit, $"{what} in a certificate");
        return value >= least ? value : throw new FormatException($"{what} is below {least}.");
    }

    private Evidence Evidence(JsonElement tube) =>
        new(List(tube, "pieces", Piece, MaxPieces), Witnesses(tube), List(tube, "funnels", Funnel, MaxFunnels));

    private Piece Piece(JsonElement piece) => new(
        Number(Text(Get(piece, "end"))),
        new(List(piece, "centre", Centre, Limits.States), List(piece, "shape", Row, Limits.States),
            List(piece, "limits", Limit)));

    private Funnel Funnel(JsonElement funnel) => new(
        Whole(Get(funnel, "order").GetInt32(), 0, MaxOrder, "an order"),
        List(funnel, "values", Polynomial, MaxPieces),
        Witnesses(funnel));

    private Dictionary<string, Witness> Witnesses(JsonElement owner) =>
        Get(owner, "witnesses").EnumerateObject().ToDictionary(entry => entry.Name, entry => Witness(entry.Value));

    private Witness Witness(JsonElement witness) => new(
        List(witness, "corners", corner => new Variable(Text(corner))),
        List(witness, "cases", multipliers => multipliers.EnumerateArray().Select(Multiplier).ToArray()),
        List(witness, "parts", part => (Polynomial(Get(part, "polynomial")), Witness(part))));

    private Multiplier Multiplier(JsonElement multiplier) =>
        multiplier.TryGetProperty("polynomial", out var free)
            ? new FreeMultiplier(Text(Get(multiplier, "of")), Polynomial(free))
            : new SquareMultiplier(
                Text(Get(multiplier, "of")),
                List(multiplier, "basis", monomial => Monomial(Text(monomial))),
                Triangle(multiplier),
                Whole(Get(multiplier, "exponent").GetInt32(), int.MinValue, Limits.Exponent, "an exponent"));

    private Polynomial Centre(JsonElement element)
    {
        var centre = Polynomial(element);
        Limits.Require(centre.Degree, MaxCentreDegree, "the degree of a centre in a certificate");
        return centre;
    }

    private Polynomial Polynomial(JsonElement polynomial) =>
        new(polynomial.EnumerateObject().Select(term => (Monomial(term.Name), Number(Text(term.Value)))));

    private Monomial Monomial(string text)
    {
        if (!monomials.TryGetValue(text, out var monomial))
        {
            monomial = Algebra.Monomial.One;
            foreach (var parts in text.Split('*').Select(factor => factor.Split('^', 2)))
            {
                var power = parts.Length == 1
                    ? 1
                    : int.TryParse(parts[1], CultureInfo.InvariantCulture, out var p) ? p : 0;
                monomial *= Algebra.Monomial.Of(new(parts[0]), Whole(power, 1, MaxDegree, "a power"));
                Whole(monomial.Degree, 0, MaxDegree, "a degree");
            }

            monomials[text] = monomial;
        }

        return monomial;
    }
}
