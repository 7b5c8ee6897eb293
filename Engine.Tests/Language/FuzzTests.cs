using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Obsynth.Algebra;
using Obsynth.Dsl;
using Obsynth.Model;

namespace Obsynth.Tests.Language;

/// <summary>Reads mutated examples. Set OBSYNTH_FUZZ to a number of cases for a longer run.</summary>
public class FuzzTests
{
    private static readonly string[] Pieces =
    [
        .. "()[],;=<>+-*/^'.#%\n\r\t\0 0et²′−≤∈π\uFEFF\u2028".Select(char.ToString),
        .. Vocabulary.keywords.Select(keyword => $"\n{keyword} "),
        .. Vocabulary.functionNames.Select(name => $"{name}("),
        "ball(", "norm(", " in [", "e.", "L.", "...", "d/dt", "0,5", "𝑥", "😀", "^999", "^-1", "^(1/3)", "/0", "*0",
    ];

    private static readonly string[] Constants =
    [
        "0", "-1", "1e300", "1e-300", "1e-400", "pi", "sin(pi)", "tan(pi/2)", "exp(999)", "exp(-9999)", "sqrt(2)",
        "ln(1)", "(pi - pi)", "(1/3)", "9^999", "t", "1000", "0.5",
    ];

    private static readonly string[] Operators = ["+", "-", "*", "/", "^"];

    [Fact]
    public void Any_bytes_give_a_design_or_errors_with_their_places()
    {
        var count = int.Parse(
            Environment.GetEnvironmentVariable("OBSYNTH_FUZZ") ?? "1500", CultureInfo.InvariantCulture);
        var (texts, designs) = (Examples.Names.Select(Examples.Text).ToArray(), 0);
        for (var seed = 0; seed < count; seed++)
        {
            var random = new Random(seed);
            var text = Pick(random, texts);
            for (var changes = random.Next(1, 4); changes > 0; changes--)
            {
                text = Mutate(text, Pick(random, texts), random);
            }

            var bytes = (seed % 10 == 0 ? Encoding.Unicode : Encoding.UTF8).GetBytes(text);
            if (seed % 5 == 0 && bytes.Length > 0)
            {
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            }

            var before = GC.GetAllocatedBytesForCurrentThread();
            var failure = Record.Exception(() => designs += Read(bytes) ? 1 : 0);
            var cost = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(failure is null && cost < 2e9, $"Seed {seed} took {cost} bytes.\n{text}\n{failure}");
        }

        // Enough cases get past the parser to try the checks behind it.
        Assert.InRange(designs, count / 10, count);
    }

    private static bool Read(byte[] bytes)
    {
        Design design;
        try
        {
            design = ObsFile.Parse(Encodings.read("fuzz", new MemoryStream(bytes)));
        }
        catch (ObsFileException refusal)
        {
            Assert.All(refusal.Diagnostics, error => Assert.InRange(error.Column, 0, error.SourceLine.Length + 1));
            Assert.Matches(@"^(design:\d+:\d+|design|fuzz): error: \w*", refusal.Message);
            return false;
        }

        Assert.Equal(design.Plant.States.Count, design.Plant.ErrorDynamics.Count(rate => rate.ToString().Length > 0));
        RequirePrintable(design);
        return true;
    }

    /// <summary>The printed design must mean the same, unless writing it out in full takes it past a limit.</summary>
    private static void RequirePrintable(Design design)
    {
        try
        {
            Assert.Equal(
                Values(design),
                Values(ObsFile.Parse(design.ToString())),
                (a, b) => !double.IsFinite(a) || !double.IsFinite(b) || Math.Abs(a - b) <= 1e-6 * (1 + Math.Abs(a)));
        }
        catch (ObsFileException refusal)
        {
            Assert.Contains("the limit on", refusal.Message, StringComparison.Ordinal);
        }
    }

    private static IEnumerable<double> Values(Design design)
    {
        static double ValueOf(Variable variable) => 0.5 + 0.4 * Math.Sin(variable.Name.Sum(c => c));
        var sets = new[] { design.Initial, design.Error, design.Target, design.Gains };
        return design.Plant.Rates.Concat(design.Plant.Outputs.Select(y => y.Value)).Select(f => f.Evaluate(ValueOf))
            .Concat(sets.SelectMany(set => set.Margins).Select(margin => margin.Mid.Evaluate(ValueOf)));
    }

    private static string Mutate(string text, string other, Random random)
    {
        var at = random.Next(text.Length + 1);
        var end = Math.Min(text.Length, at + random.Next(12));
        var operands = Regex.Matches(text, @"(?<=[^\n\w.])(?!in\b)[\w.]+(?![\w.(])")
            .Select(match => (match.Index, match.Value)).DefaultIfEmpty((Index: 0, Value: "")).ToArray();
        var (start, operand) = Pick(random, operands);
        var neighbour = Pick(random, operands.Where(o => Math.Abs(o.Index - start) < 50).ToArray()).Value;
        string Swap(string replacement) => text.Remove(start, operand.Length).Insert(start, replacement);
        return random.Next(9) switch
        {
            0 => text.Remove(at, end - at),
            1 => text.Insert(at, Pick(random, Pieces)),
            2 => text.Insert(at, string.Concat(Enumerable.Repeat(text[at..end], random.Next(200)))),
            3 => $"{text}\n{Pick(random, other.Split('\n'))}",
            4 => Swap(Pick(random, Constants)),
            5 => Swap($"{Pick(random, Vocabulary.functionNames)}({operand})"),
            6 => Swap($"({operand} {Pick(random, Operators)} {Pick(random, Constants)})"),
            _ => Swap($"({operand} {Pick(random, Operators)} {neighbour})"),
        };
    }

    private static T Pick<T>(Random random, T[] items) => items[random.Next(items.Length)];
}
