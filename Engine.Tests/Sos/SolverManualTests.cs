namespace Obsynth.Tests.Sos;

public sealed class SolverManualTests
{
    [Fact]
    public void The_manuals_programme_prints_its_closed_form()
    {
        using var scratch = new Scratch();
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "solvers.md"));
        var code = page.Split("```csharp\n")[1].Split("```")[0];
        var expected = FormattableString.Invariant($"{-0.9 * Math.Sqrt(1 - 0.81):F4}");

        Assert.Contains($"// {expected}", code, StringComparison.Ordinal);
        Assert.Equal(expected, CSharpCompiler.Run(scratch, code).Expect().Trim());
    }
}
