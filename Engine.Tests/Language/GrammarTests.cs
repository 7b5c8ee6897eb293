using System.Text.Json;
using System.Text.RegularExpressions;
using Obsynth.Dsl;

namespace Obsynth.Tests.Language;

/// <summary>Keeps the two grammars in grammar/ in step with the parser.</summary>
public class GrammarTests
{
    private static readonly Ebnf Grammar = new(Read("obs.ebnf"));

    private static readonly (string Scope, Regex Pattern)[] TextMate =
    [
        .. JsonElement.Parse(Read("obs.tmLanguage.json")).GetProperty("patterns").EnumerateArray()
            .Select(rule => (rule.GetProperty("name").GetString()!, new Regex(rule.GetProperty("match").GetString()!))),
    ];

    [Fact]
    public void Both_grammars_list_the_parsers_words()
    {
        var keywords = Grammar.Literals("statement").Concat(Grammar.Literals("set")).Where(word => word != ",");

        Assert.Equal(Vocabulary.keywords.Order(), keywords.Order());
        Assert.Equal(Vocabulary.keywords.Order(), Words("keyword.control.obs").Order());
        Assert.Equal(Vocabulary.functionNames.Order(), Grammar.Literals("function").Order());
        Assert.Equal(Vocabulary.functionNames.Order(), Words("support.function.obs").Order());
    }

    [Fact]
    public void The_parser_reads_every_sentence_of_the_EBNF()
    {
        var random = new Random(1);
        Assert.All(Enumerable.Range(0, 1000).Select(_ => Grammar.Generate("statement", random)), sentence =>
            Assert.True(Parses(sentence), sentence));
    }

    [Fact]
    public void The_EBNF_has_every_statement_that_the_parser_reads()
    {
        var random = new Random(2);
        var statements = Examples.Names.SelectMany(name => Examples.Load(name).ToString().Split('\n')).ToArray();
        string[] marks = [.. "+-*/^=<>,'.[]() ".Select(char.ToString)];
        var changed = from statement in random.GetItems(statements, 1500)
                      let at = random.Next(statement.Length)
                      let mark = marks[random.Next(marks.Length)]
                      select random.Next(2) == 0 ? statement.Remove(at, 1) : statement.Insert(at, mark);

        // Unknown functions and misplaced norms are refused after parsing, and comments are dropped before it.
        string[] callable = [.. Vocabulary.functionNames, "norm"];
        var parsed = from text in statements.Concat(changed)
                     where Parses(text) && !text.Contains("//", StringComparison.Ordinal)
                     where Regex.Matches(text, @"[\w.]+(?= *\()").All(call => callable.Contains(call.Value))
                     where !Regex.IsMatch(text, @"norm *\(") || Regex.IsMatch(text, @"^\w+ norm\([^()]*\) <= [\d.]+$")
                     select text.Trim();
        Assert.All(parsed, text => Assert.True(Grammar.Accepts("statement", text), text));
    }

    [Theory]
    [InlineData("Target abs(e.x1) ≤ 1e-3 # in 2", "control function language operator numeric line")]
    [InlineData("gain' = pi*gain2²", "name operator language operator other numeric")]
    [InlineData("input u in [.5, 1.]", "control other operator numeric numeric")]
    public void An_editor_colours_each_part_of_a_line(string line, string scopes) =>
        Assert.Equal(scopes.Split(' '), Colour(line).Select(part => part.Scope.Split('.')[1]));

    [Theory]
    [MemberData(nameof(Examples.All), MemberType = typeof(Examples))]
    public void An_editor_colours_all_of_an_example_but_its_brackets_and_commas(string name) =>
        Assert.All(Examples.Text(name).Split('\n'), line => Assert.Matches(
            @"^[ ,()\[\]]*$",
            Colour(line).Reverse().Aggregate(line, (rest, part) => rest.Remove(part.Match.Index, part.Match.Length))));

    private static string Read(string name) => File.ReadAllText(Path.Combine(Repository.Root, "grammar", name));

    private static string[] Words(string scope) =>
        Regex.Match(TextMate.Single(rule => rule.Scope == scope).Pattern.ToString(), @"\((\w+(\|\w+)+)\)")
            .Groups[1].Value.Split('|');

    private static bool Parses(string statement)
    {
        var log = new Log();
        Statements.parse(log, new Source("test", statement));
        return log.IsClean;
    }

    /// <summary>As TextMate does: the earliest match wins, and of those the first rule.</summary>
    private static IEnumerable<(string Scope, Match Match)> Colour(string line, int from = 0) =>
        TextMate.Select(rule => (rule.Scope, Match: rule.Pattern.Match(line, from))).Where(found => found.Match.Success)
            .OrderBy(found => found.Match.Index).Take(1)
            .SelectMany(found => Colour(line, found.Match.Index + found.Match.Length).Prepend(found));
}
