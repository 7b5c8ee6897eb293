using System.Globalization;
using System.Text;
using Obsynth.Dsl;

namespace Obsynth.Tests.Language;

public class SpellingTests
{
    private const string Clean = """
        # Température mesurée
        system four
        param k = 0.001
        state x, vé
        input u in [-1, 1]
        disturbance d in [-2, 2]
        x' = vé + d
        vé' = -k*x^2 - sin(x)/2 + u
        output y = x
        initial x in [-1, 1], vé in [0, 2]
        error ball(1)
        target abs(e.x) <= 0.1
        gain L.x >= 0, ball(10)
        horizon 1.5

        """;

    private static readonly string Meaning = ObsFile.Parse(Clean).ToString();

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", " \t\n\n  ")]
    [InlineData("\n", ";\n")]
    [InlineData("\n", " % it's (a remark\n")]
    [InlineData("\n", "; // x' = 1, é\n")]
    [InlineData("1.5\n", "1.5")]
    [InlineData("0.001\n", "0.001% per second\n")]
    [InlineData("\nerror", "; error")]
    [InlineData(" ", "\t")]
    [InlineData(" ", "\u00A0")]
    [InlineData(" ", " \u200B\u2009")]
    [InlineData("state", "\uFEFFSTATE")]
    [InlineData("state", "\e[1;34mstate\e[0m")]
    [InlineData("vé'", "ve\u0301'")]
    [InlineData("sin", "Sin")]
    [InlineData("ball", "BALL")]
    [InlineData(" in ", " IN ")]
    [InlineData(" in ", "∈")]
    [InlineData("-", "−")]
    [InlineData("-", "–")]
    [InlineData("*", " × ")]
    [InlineData("*", "·")]
    [InlineData("*", ".*")]
    [InlineData("/", "./")]
    [InlineData("^", "**")]
    [InlineData("^", ".^")]
    [InlineData("^2", "²")]
    [InlineData("<=", "≤")]
    [InlineData("<=", "<")]
    [InlineData(">=", "≥")]
    [InlineData(">=", ">")]
    [InlineData("'", "′")]
    [InlineData("'", "’")]
    [InlineData("vé' =", "dvé/dt =")]
    [InlineData("k*x", "𝑘*𝑥")]
    [InlineData("0.001", "1e-3")]
    [InlineData("0.001", "1E-3")]
    [InlineData("0.001", "10⁻³")]
    [InlineData("x in [-1, 1]", "-1 <= x <= 1")]
    [InlineData("x in [-1, 1]", "1 > x > -1")]
    [InlineData("x in [-1, 1]", "x >= -1, x <= 1")]
    [InlineData("u in [-1, 1]", "-1 <= u <= 1")]
    [InlineData("d in [-2, 2]", "abs(d) <= 2")]
    [InlineData(", ", ",\n    ")]
    [InlineData("], ", "]\ninitial ")]
    [InlineData(" + ", " + # and\n\n")]
    [InlineData(" + ", " ...\n + ")]
    [InlineData("(x)", "(\nx\n)")]
    public void Another_spelling_gives_the_same_design(string clean, string written)
    {
        Assert.Contains(clean, Clean, StringComparison.Ordinal);
        Assert.Equal(Meaning, ObsFile.Parse(Clean.Replace(clean, written, StringComparison.Ordinal)).ToString());
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Another_encoding_gives_the_same_design(string name, bool isMarked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        var text = Clean.Replace("^2", "²", StringComparison.Ordinal).Replace('\'', '’').Replace('*', '×');
        using var folder = new Scratch();
        File.WriteAllBytes(folder["my design.obs"], [.. isMarked ? encoding.Preamble : [], .. encoding.GetBytes(text)]);

        Assert.Equal(Meaning, ObsFile.Load(folder["my design.obs"]).ToString());
    }

    [Fact]
    public void The_machines_language_changes_nothing()
    {
        var culture = (CultureInfo)CultureInfo.GetCultureInfo("tr-TR").Clone();
        culture.NumberFormat.NegativeSign = "−";
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = culture;
            var shouted = Clean.Replace("initial", "INITIAL", StringComparison.Ordinal)
                .Replace("sin", "SIN", StringComparison.Ordinal).Replace(" in ", " IN ", StringComparison.Ordinal);
            Assert.Equal(Meaning, ObsFile.Parse(shouted).ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_design_without_a_name_takes_its_files()
    {
        using var folder = new Scratch();

        Assert.Equal("my spring", ObsFile.Load(folder.Write("my spring.obs", Spring.Text(""))).Name);
    }
}
