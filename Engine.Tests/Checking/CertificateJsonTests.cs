using System.Globalization;
using System.Text.Json.Nodes;
using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Model;

namespace Obsynth.Tests.Checking;

public class CertificateJsonTests
{
    private static readonly Sketch Sketch = new() { Gain = -1, Target = 0.46, PlantFunnel = [1.2, 1.2] };
    private static readonly string Text = CertificateJson.Write(Sketch.Draw().Certificate);

    private static readonly string[] Values =
    [
        "null", "[]", "{}", "[[]]", "true", "0", "-1", "1e999", "2147483647", "-2147483648", "9223372036854775807",
        "0.5", "\"\"", "\"0\"", "\"-1\"", "\"1e-400\"", "\"1e400\"", "\"1/3\"", "\"#s0\"", "\"#t\"", "\"#\"",
        "\"e.x\"", "\"wall\"", "\"#e0^24\"", "\"\\ud800\"",
        "{\"#e0^24\":\"1\"}", "{\"#t\":\"5\"}", "{\"#x7\":\"1\"}", "{\"1\":\"-3\"}", "[\"1\",\"0\"]",
    ];

    [Fact]
    public void What_is_written_reads_back_the_same() =>
        Assert.Equal(Text, CertificateJson.Write(CertificateJson.Read(Text)));

    [Theory]
    [InlineData("\"version\":1", "\"version\":2", "it has version 2")]
    [InlineData("obsynth-certificate", "other", "its format is not")]
    [InlineData("\"gain\":[-1]", "\"gain\":[-1.00000000000000000001]", "more digits than a double holds")]
    [InlineData("\"funnels\"", "\"tunnels\"", "'funnels' is missing")]
    [InlineData("\"version\":1", "\"version\":1,\"version\":1", "not a certificate")]
    public void A_fault_in_the_format_is_named(string old, string replacement, string message) =>
        Assert.Contains(message,
            Assert.Throws<DesignException>(() => CertificateJson.Read(Text.Replace(old, replacement))).Message);

    [Fact]
    public void Input_past_a_limit_is_refused_with_the_limit()
    {
        static void Refused(string text, string limit) =>
            Assert.Contains(limit, Assert.Throws<LimitException>(() => CertificateJson.Read(text)).Message);

        Refused(Text.Replace("\"6.25\"", $"\"{new string('7', 1_000_000)}\""), "digits");
        Refused(Text.Replace("\"6.25\"", "\"1e999999999\""), "exponent");
        Refused(Text.Replace("e.x^2", "e.x^1000000"), "a power");
        Refused(Text.Replace("\"order\":0", "\"order\":99"), "an order");
        Refused(Text.Replace("\"centre\":[{}]", "\"centre\":[{},{},{},{},{},{}]").Replace("e.x^2", "e.x^24"), "terms");
        var strangers = string.Concat(Enumerable.Range(0, 99).Select(i => $",\"v{i}\":\"1\""));
        Refused(Text.Replace("\"6.25\"", "\"1\"" + strangers), "variables");
        Refused(
            Text.Replace("\"centre\":[{}]", "\"centre\":[{},{},{},{}]")
                .Replace("e.x^2", "e.x^24")
                .Replace("\"0.8\"", $"\"0.{new string('7', 190)}\""),
            "work");
        Refused(Text + new string(' ', CertificateJson.MaxBytes), "size in bytes");
    }

    /// <summary>Set OBSYNTH_FUZZ to a number of cases for a longer run.</summary>
    [Fact]
    public void A_mutated_certificate_is_refused_or_judged_and_never_proves_a_bad_error()
    {
        var count = int.Parse(
            Environment.GetEnvironmentVariable("OBSYNTH_FUZZ") ?? "1500", CultureInfo.InvariantCulture);
        var (design, judged) = (Sketch.Design, 0);
        for (var seed = 0; seed < count; seed++)
        {
            var text = Mutated(new(seed));
            var failure = Record.Exception(() =>
            {
                var certificate = CertificateJson.Read(text);
                var verdict = Checker.Check(design, certificate, threads: 1);
                judged++;

                // The error ends at e(0) exp(−1 − gain), so these two start just too far out.
                var bad = Sketch.Target * Math.Exp(1 + (verdict.Gain?.Entries[0] ?? 0)) * 1.0001;
                bool Claims(double e) => bad <= 1 && certificate.Set.All(w => w.Evaluate(_ => e) <= 1);
                Assert.False(verdict.Valid && (Claims(bad) || Claims(-bad)));
            });
            Assert.True(failure is null or DesignException or LimitException, $"Seed {seed}: {failure}");
        }

        Assert.InRange(judged, count / 5, count);
    }

    private static string Mutated(Random random)
    {
        if (random.Next(4) == 0)
        {
            var at = random.Next(Text.Length);
            return Text[..at] + "0123456789-,\"{}[]"[random.Next(17)]
                + Text[Math.Min(Text.Length, at + random.Next(3))..];
        }

        // A walk from the root, which stops as often near it as deep inside a witness.
        var root = JsonNode.Parse(Text)!;
        var node = root;
        for (var depth = random.Next(1, 12); depth > 0 && Children(node) is [_, ..] children; depth--)
        {
            node = children[random.Next(children.Length)];
        }

        var siblings = Children(node.Parent!);
        var value = random.Next(3) == 0
            ? siblings[random.Next(siblings.Length)].ToJsonString()
            : Values[random.Next(Values.Length)];
        if (node.Parent is JsonArray list && random.Next(3) == 0)
        {
            list.Remove(node);
            return root.ToJsonString();
        }

        node.ReplaceWith("@");
        return root.ToJsonString().Replace("\"@\"", value);
    }

    private static JsonNode[] Children(JsonNode node) => node switch
    {
        JsonObject members => [.. members.Select(member => member.Value!)],
        JsonArray items => [.. items!],
        _ => [],
    };
}
