using System.Text.RegularExpressions;

namespace Obsynth.Tests.Language;

/// <summary>The rules of grammar/obs.ebnf, able to make sentences and to recognise them.</summary>
internal sealed partial class Ebnf
{
    private const string Alphabet = "xyZé_θ0179₂eE+-²³";

    private readonly Dictionary<string, Term> rules = [];

    public Ebnf(string text)
    {
        foreach (Match rule in Rule().Matches(Comment().Replace(text, "")))
        {
            var tokens = new Queue<string>(Token().Matches(rule.Groups[2].Value).Select(token => token.Value));
            rules[rule.Groups[1].Value] = Choice(tokens);
        }
    }

    /// <summary>The quoted texts in a rule.</summary>
    public IEnumerable<string> Literals(string rule) => Literals(rules[rule]);

    public string Generate(string rule, Random random) => Generate(new(rule), random, depth: 0, gap: " ");

    public bool Accepts(string rule, string text) => Ends(new(rule), text, 0, isSpaced: true).Contains(text.Length);

    private static IEnumerable<string> Literals(Term term) =>
        term.Head[0] == '"' ? [term.Head[1..^1]] : term.Parts.SelectMany(Literals);

    private static Term Choice(Queue<string> tokens)
    {
        List<List<Term>> options = [[]];
        while (tokens.TryDequeue(out var token) && token != ")")
        {
            if (token == "|")
            {
                options.Add([]);
            }
            else if (token is "?" or "*" or "+")
            {
                options[^1][^1] = new(token, options[^1][^1]);
            }
            else
            {
                options[^1].Add(token == "(" ? Choice(tokens) : new(token));
            }
        }

        return new("|", [.. options.Select(sequence => new Term(" ", [.. sequence]))]);
    }

    [GeneratedRegex(@"^/\*.*?\*/", RegexOptions.Singleline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"^(\w+) +::=(.*(?:\n +.*)*)", RegexOptions.Multiline)]
    private static partial Regex Rule();

    [GeneratedRegex("""
        "[^"]+"|\[[^\]]+\]|\w+|\S
        """)]
    private static partial Regex Token();

    private string Generate(Term term, Random random, int depth, string gap)
    {
        string Join(IEnumerable<Term> parts) => string.Join(gap, parts.Select(p => Generate(p, random, depth, gap)));

        // The first option of each rule leads to an end.
        var isDeep = depth > 14;
        return term.Head[0] switch
        {
            '"' => term.Head[1..^1],
            '[' => random.GetItems(Regex.Matches(Alphabet, term.Head).ToArray(), 1)[0].Value,
            ' ' => Join(term.Parts),
            '|' => Join([term.Parts[isDeep ? 0 : random.Next(term.Parts.Length)]]),
            '?' or '*' => Join(isDeep || random.Next(3) > 0 ? [] : term.Parts),
            '+' => Join(Enumerable.Repeat(term.Parts[0], random.Next(1, 3))),
            var first => Generate(rules[term.Head], random, depth + 1, char.IsUpper(first) ? "" : " "),
        };
    }

    /// <summary>Every place at which a term that starts here can end.</summary>
    private IEnumerable<int> Ends(Term term, string text, int at, bool isSpaced)
    {
        IEnumerable<int> Next(Term part, int from) => Ends(part, text, from, isSpaced);
        var start = isSpaced ? text.Length - text[at..].TrimStart().Length : at;
        var ends = term.Head[0] switch
        {
            '"' => text.AsSpan(start).StartsWith(term.Head.AsSpan(1..^1)) ? [start + term.Head.Length - 2] : [],
            '[' => Regex.IsMatch(text[start..], "^" + term.Head) ? [start + 1] : [],
            ' ' => term.Parts.Aggregate<Term, IEnumerable<int>>(
                [at], (all, p) => all.SelectMany(i => Next(p, i)).Distinct()),
            '|' => term.Parts.SelectMany(part => Next(part, at)),
            '?' => Next(term.Parts[0], at).Append(at),
            '*' => Next(term with { Head = "+" }, at).Append(at),
            '+' => Next(term.Parts[0], at).SelectMany(i => Next(term with { Head = "*" }, i)),
            var first => Ends(rules[term.Head], text, start, char.IsLower(first)),
        };
        return [.. ends.Distinct()];
    }

    /// <summary>A literal, a class of characters, a rule's name, or an operator with its parts.</summary>
    private sealed record Term(string Head, params Term[] Parts);
}
