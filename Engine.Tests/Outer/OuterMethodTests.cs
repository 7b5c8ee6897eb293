using Obsynth.Dsl;
using Obsynth.Model;
using Obsynth.Outer;
using Obsynth.Solvers;
using Obsynth.Tests.Solvers;

namespace Obsynth.Tests.Outer;

public sealed class OuterMethodTests
{
    private static readonly OuterSettings Settings = new();

    [Theory]
    [InlineData("paper-linear", 4, 0.962121)]
    [InlineData("paper-linear", 6, 0.839274)]
    [InlineData("paper-nonlinear", 4, 0.967066)]
    public void The_optimum_is_the_one_that_CSDP_finds_on_monomial_coefficients(string name, int degree, double optimum)
    {
        var result = OuterMethod.Solve(Examples.Load(name).WithDegree(degree), Settings);

        Assert.Equal(SolverStatus.Optimal, result.Status);
        Assert.Equal(optimum, result.Objective!.Value, 1e-4);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void At_degree_6_the_nonlinear_example_has_its_optimum_and_a_ceiling_near_one_half()
    {
        var design = Examples.Load("paper-nonlinear");

        var result = OuterMethod.Solve(design, Settings);

        Assert.Equal(0.655238, result.Objective!.Value, 1e-4);
        Assert.InRange(result.Ceiling!.Value, 0.49, 0.55);
        GoodPairs.AssertCovered(design, result, [9.99, 0], [6, 2]);
    }

    [TheoryNeeding("csdp")]
    [InlineData("paper-linear", true, 0.962121)]
    [InlineData("paper-nonlinear", false, 0.967066)]
    public void CSDP_finds_the_same_optimum_from_the_export(string name, bool plain, double optimum)
    {
        var export = OuterMethod.Export(Examples.Load(name).WithDegree(4), plain, Settings);

        Assert.Equal(optimum, -PlainSdp.Maximum(ExportTests.Text(export.Sdp, SdpFormat.Sdpa)), 1e-5);
    }

    [Theory]
    [InlineData(4, 2066)]
    [InlineData(6, 7779)]
    public void The_plain_export_has_an_equation_for_every_monomial(int degree, int equations) => Assert.Equal(
        equations,
        OuterMethod.Export(Examples.Load("paper-nonlinear").WithDegree(degree), true, Settings).Sdp.Equations);

    [Theory, With(SolverKind.Csdp), With(SolverKind.Sdpa), With(SolverKind.Mosek)]
    public void Other_solvers_give_the_same_answer(SolverKind solver)
    {
        var settings = Settings with { Solver = WithAttribute.Settings(solver) };

        var result = OuterMethod.Solve(Examples.Load("paper-linear").WithDegree(4), settings);

        Assert.Equal(0.962121, result.Objective!.Value, 1e-4);
        Assert.InRange(result.Level, 0.999, 1);
    }

    [Fact]
    public void Units_and_threads_make_no_difference_and_w_is_printed_in_the_users_units()
    {
        // The linear example in milliseconds, with x2 in thousandths.
        var scaled = Examples.Parse("""
            state x1, x2
            x1' = (-x1 - 3*x2/1000)/1000
            x2' = -2*x1 - 6*x2/1000
            output y = x1
            initial norm(x1, x2/1000) <= 1
            error norm(e.x1, e.x2/1000) <= 1
            target norm(e.x1, e.x2/1000) <= 0.05
            gain norm(1000*L.x1, L.x2) <= 10
            horizon 1000
            degree 4
            """);
        var usual = OuterMethod.Solve(Examples.Load("paper-linear").WithDegree(4), Settings);

        var result = OuterMethod.Solve(scaled, Settings with { Solver = new() { Threads = 1 } });

        Assert.Equal(usual.Objective!.Value, result.Objective!.Value, 1e-5);
        Assert.Equal(result.WText, OuterMethod.Solve(scaled, Settings with { Solver = new() { Threads = 3 } }).WText);
        var point = new Dictionary<string, double> { ["e.x1"] = 0.8, ["e.x2"] = -500, ["L.x1"] = -0.007, ["L.x2"] = 2 };
        var printed = ObsFile.ParseExpression(result.WText!).Evaluate(variable => point[variable.Name]);
        Assert.Equal(usual.W([0.8, -0.5], [-7, 2]), printed, 1e-4);
        Assert.NotEqual(1, printed, 1e-2);
    }

    [Fact]
    public void The_gain_has_the_largest_beta_and_the_ceiling_is_the_largest_over_L()
    {
        var result = OuterMethod.Solve(Examples.Parse(GoodPairs.Lag("-x", "L.x in [0, 1.5]") + "degree 8"), Settings);
        double[][] grid = [.. Enumerable.Range(0, 31).Select(k => new[] { k / 20.0 })];

        // The error decays as exp(−(1 + L) t), so the good errors are those within 0.05 exp(1 + L).
        Assert.All(
            grid, gain => Assert.InRange(result.CeilingOf(gain), 0.05 * Math.Exp(1 + gain[0]), result.Ceiling!.Value));
        Assert.InRange(result.Ceiling!.Value, 0.6, 0.85);
        Assert.Equal(grid.Max(result.Beta), result.Beta(result.Gain!.Entries), 2e-3);
    }

    [Fact]
    public void Without_a_stated_degree_the_highest_within_the_budget_is_used()
    {
        var design = Examples.Load("paper-nonlinear") with { Degree = null };
        int Degree(OuterSettings settings) => OuterMethod.Export(design, false, settings).Degree;

        Assert.Equal((2, 4, 6), (Degree(new() { Budget = 1e9 }), Degree(Settings), Degree(OuterSettings.Thorough)));
        var refusal = Assert.Throws<ProgramTooLargeException>(() => Degree(new() { Budget = 1 }));
        Assert.Contains("State a degree", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_degree_too_large_for_memory_is_refused_before_anything_large_is_allocated()
    {
        var design = Examples.Load("paper-nonlinear").WithDegree(20);
        var before = GC.GetAllocatedBytesForCurrentThread();

        var refusal = Assert.Throws<ProgramTooLargeException>(
            () => OuterMethod.Solve(design, Settings with { Solver = new() { MaxBytes = 1e9 } }));

        Assert.Matches(@"degree 20.* 780,390 equations .* GB .*Degree 6 would fit", refusal.Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }

    [Fact]
    public void A_solve_that_is_cut_short_gives_no_figures()
    {
        var settings = Settings with { Solver = new() { MaxIterations = 2 } };

        var result = OuterMethod.Solve(Examples.Load("paper-linear").WithDegree(4), settings);

        Assert.Equal(
            (SolverStatus.Limit, null, null, null), (result.Status, result.Objective, result.Gain, result.Ceiling));
        Assert.Equal("outer-failed", Assert.Single(result.Warnings).Code);
    }

    [Fact]
    public void A_degree_that_rules_nothing_out_is_said_to_be_uninformative() => Assert.Equal(
        "outer-uninformative",
        Assert.Single(OuterMethod.Solve(Examples.Load("paper-linear").WithDegree(2), Settings).Warnings).Code);

    [Fact]
    public void A_term_that_the_estimate_can_make_undefined_is_the_stated_reason_for_no_result()
    {
        var design = Examples.Parse(GoodPairs.Lag("-x/(1.5 + x)", "L.x in [0, 2]"));

        var failure = Assert.Throws<DesignException>(() => OuterMethod.Solve(design, Settings));

        Assert.Contains("does not apply", failure.Message, StringComparison.Ordinal);
    }
}
