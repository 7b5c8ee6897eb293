using Obsynth.Dsl;

namespace Obsynth.Tests.Language;

/// <summary>Cost is measured in bytes allocated, which follows time and does not vary from run to run.</summary>
public class LimitTests
{
    private static readonly Dictionary<string, (string Limit, Func<string> Lines)> Excesses = new()
    {
        ["brackets"] = ("nesting", () => $"v' = {Repeat("(", 100_000)}x{Repeat(")", 100_000)}"),
        ["signs"] = ("nesting", () => $"v' = {Repeat("-", 100_000)}x"),
        ["tower"] = ("an exponent", () => "v' = 9^9^9^9"),
        ["power"] = ("terms", () => "input a in [0, 1], b in [0, 1]\nv' = (a + b + x + v)^1000"),
        ["power in a set"] = ("terms", () => "error (1 + e.x + e.v)^1000 <= 1"),
        ["exponent"] = ("a number's exponent", () => "v' = 1e999999999"),
        ["digits"] = ("digits", () => $"v' = {Repeat("7", 1_000_000)}"),
        ["constant"] = ("the size of a constant", () => "v' = 1e301*x"),
        ["squares"] = ("the degree after expansion", () => Chain("x + v", "K^2", 60)),
        ["squared numbers"] = ("bits", () => Chain("3", "K^2", 60)),
        ["doublings"] = ("the length of a formula", () => Chain("x", "sin(K)*cos(K)", 60)),
        ["depth"] = ("the depth of a formula", () => Chain("x", "sin(K)", 20_000)),
        ["long sums"] = ("steps of arithmetic", () => Chain("(7/3)^1000*(11/13)^1000", "K + K - K", 20_000)),
        ["deep constants"] = ("steps of arithmetic", () =>
            Chain("1", "sin(K)", 400) + Repeat("\ntarget e.x <= k400", 999)),
        ["costly conditions"] = ("terms", () =>
            "let p = (1 + e.x + e.v)^40" + Repeat("\ntarget e.x + p <= p + 1", 999)),
        ["states"] = ("states", () => $"state x, v{string.Concat(Enumerable.Range(0, 31).Select(i => $", s{i}"))}"),
        ["conditions"] = ("conditions", () => $"error ball(1){Repeat(", ball(2)", 1000)}"),
        ["name"] = ("characters in a name", () => $"param {Repeat("k", 101)} = 1"),
        ["degree"] = ("the degree", () => "degree 40"),
        ["file"] = ("the size of a file", () => Repeat("# remark\n", 120_000)),
    };

    private static readonly Dictionary<string, Func<int, string>> Growths = new()
    {
        ["remarks"] = count => Repeat("# a line of remarks, as long as such lines are\n", 2 * count),
        ["one long sum"] = count => $"v' = x{string.Concat(Enumerable.Range(0, count).Select(i => $" + {i}*v"))}",
        ["one long statement"] = count => $"v' = x{Repeat(" +\n v", count)}",
        ["a chain of lets"] = count => Chain("1", "K + 1", count),
        ["parameters"] = count => string.Concat(Enumerable.Range(0, count).Select(i => $"param p{i} = {i}\n")),
    };

    public static TheoryData<string> ExcessNames => [.. Excesses.Keys];

    public static TheoryData<string> GrowthNames => [.. Growths.Keys];

    [Theory]
    [MemberData(nameof(ExcessNames))]
    public void Input_past_a_limit_is_refused_cheaply_with_the_limit_named(string name)
    {
        var text = Spring.Text(Excesses[name].Lines());
        var message = "";

        var bytes = Cost(() => message = Assert.Throws<ObsFileException>(() => ObsFile.Parse(text)).Message);

        Assert.Contains($"the limit on {Excesses[name].Limit}", message, StringComparison.Ordinal);
        Assert.InRange(message.Length, 0, 1000);
        Assert.InRange(bytes, 0, 500e6);
    }

    [Theory]
    [MemberData(nameof(GrowthNames))]
    public void A_file_ten_times_as_large_costs_about_ten_times_as_much(string name)
    {
        var (small, large) = (Spring.Text(Growths[name](1000)), Spring.Text(Growths[name](10_000)));
        ObsFile.Parse(small);

        Assert.InRange(Cost(() => ObsFile.Parse(large)) / Cost(() => ObsFile.Parse(small)), 1, 13);
    }

    [Fact]
    public void A_design_at_the_limits_is_read()
    {
        var states = Enumerable.Range(0, 32).Select(i => $"s{i}").ToArray();
        var design = Spring.With($"""
            -x'
            -v'
            state {string.Join(", ", states)}
            {string.Join('\n', states.Select(state => $"{state}' = k499"))}
            {string.Join('\n', states.Take(16).Select(state => $"output y{state} = {state}"))}
            let k0 = {Repeat("(", 99)}s0{Repeat(")", 99)}
            {string.Join('\n', Enumerable.Range(0, 499).Select(i => $"let k{i + 1} = sin(k{i})"))}
            """);

        Assert.Equal(512, design.Gains.Box.Count);
        Assert.StartsWith("sin(sin(", design.Plant.ErrorDynamics[0].ToString(), StringComparison.Ordinal);
    }

    private static double Cost(Action step)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        step();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    /// <summary>Each let is made from the last, K. They are written backwards, each before its part.</summary>
    private static string Chain(string first, string next, int count) => string.Join('\n', [
        $"v' = k{count}",
        .. Enumerable.Range(0, count).Reverse()
            .Select(i => $"let k{i + 1} = {next.Replace("K", $"k{i}", StringComparison.Ordinal)}"),
        $"let k0 = {first}",
    ]);
}
