using System.Globalization;
using System.Text;

namespace Obsynth.Output.Code;

/// <summary>Turns the user's names into distinct ASCII identifiers that a language does not reserve.</summary>
internal sealed class Identifiers(Func<string, bool> isReserved)
{
    private const string Accented = "àáâãäåāăąçćčďđèéêëēęěìíîïīıłñńňòóôõöøőřśşšťùúûüůűýÿźżž";
    private const string Unaccented = "aaaaaaaaacccddeeeeeeeiiiiiilnnnooooooorssstuuuuuuyyzzz";

    private static readonly string[] Greek =
    [
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu",
        "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
    ];

    private readonly HashSet<string> taken = [];

    /// <summary>
    /// Letters, digits and underscores, starting with a letter: safe in code, comments and file names.
    /// </summary>
    public static string Spell(string name)
    {
        var text = string.Concat(name.EnumerateRunes().Select(Spell));
        return text.Length > 0 && char.IsAsciiLetter(text[0]) ? text : "x" + text;
    }

    public string Claim(string name)
    {
        var identifier = Spell(name);
        while (isReserved(identifier) || !taken.Add(identifier))
        {
            identifier += "_";
        }

        return identifier;
    }

    private static string Spell(Rune rune)
    {
        var lower = Rune.ToLowerInvariant(rune).Value;
        var spelling = lower switch
        {
            _ when !Rune.IsLetter(rune) && !Rune.IsNumber(rune) => "_",
            < 128 => char.ToString((char)lower),
            >= 'α' and <= 'ω' => Greek[lower - 'α'],
            >= '₀' and <= '₉' => char.ToString((char)('0' + lower - '₀')),
            'µ' => "mu",
            'ß' => "ss",
            <= 'ž' when Accented.IndexOf((char)lower) is >= 0 and var at => Unaccented[at..(at + 1)],
            _ => string.Create(CultureInfo.InvariantCulture, $"u{rune.Value:x4}"),
        };
        return Rune.IsUpper(rune) ? char.ToUpperInvariant(spelling[0]) + spelling[1..] : spelling;
    }
}
