using Obsynth.Algebra;
using Obsynth.Solvers;
using Obsynth.Sos;
using Obsynth.Synthesis;
using static Obsynth.Tests.Sos.KnownPrograms;

namespace Obsynth.Tests.Solvers;

public sealed class EmbeddedSolverTests
{
    private static readonly SolverSettings Single = new() { Threads = 1 };

    [FactNeeding("csdp")]
    public void Random_programmes_agree_with_CSDP()
    {
        var compared = 0;
        var statuses = Enumerable.Range(0, 150).Select(seed =>
        {
            var program = RandomProgram(new(seed));
            var ours = program.Solve(Single);
            var theirs = program.Solve(Single with { Solver = SolverKind.Csdp, UseSymmetry = false });
            compared += theirs.Status == SolverStatus.Failed ? 0 : 1;
            Assert.True(
                theirs.Status == SolverStatus.Failed || (ours.HasValues
                    ? Math.Abs(ours.Objective - theirs.Objective) < 2e-5 * (1 + Math.Abs(ours.Objective))
                    : ours.Status == theirs.Status),
                $"Seed {seed}: {ours.Status} at {ours.Objective}, but CSDP has {theirs.Status} at {theirs.Objective}.");
            return ours.Status;
        }).ToHashSet();

        Assert.InRange(compared, 140, 150);
        Assert.Empty(new[] { SolverStatus.Optimal, SolverStatus.Infeasible, SolverStatus.Unbounded }.Except(statuses));
        Assert.DoesNotContain(SolverStatus.Failed, statuses);
    }

    [Theory]
    [InlineData(1e-2, 1)]
    [InlineData(1e6, 1)]
    [InlineData(1, 1e-6)]
    [InlineData(1, 1e6)]
    [InlineData(1e-3, 1e5)]
    public void A_solution_far_from_the_size_of_the_data_is_still_found(double constant, double scale)
    {
        // The least a for which a x² / scale + x + constant is a square is scale / (4 constant).
        var (program, x) = (new SosProgram(), (Polynomial)X);
        var a = program.NewScalar();
        program.RequireNonnegative(a * (x * x / Rational.FromDecimal(scale)) + (x + constant));
        program.Minimize(a);

        var solution = program.Solve(Single);

        Assert.True(solution.IsFeasible, $"{solution.Status}");
        Assert.Equal(scale / constant / 4, solution.Objective, 1e-4 * Math.Max(1, scale / constant));
    }

    [Fact]
    public void The_result_has_the_same_bits_on_any_number_of_threads()
    {
        var (program, p) = Wide();
        var single = program.Solve(Single).Coefficients(p);

        Assert.Equal(single, program.Solve(new() { Threads = 2 }).Coefficients(p));
        Assert.Equal(single, program.Solve(new() { Threads = 5 }).Coefficients(p));
    }

    [Fact]
    public void Iterations_allocate_nothing_large()
    {
        var (program, allocated) = (Wide().Program, new List<long>(100));

        program.Solve(Single, new Relay<SolverProgress>(_ => allocated.Add(GC.GetAllocatedBytesForCurrentThread())));

        Assert.True(program.Measure().Bytes > 2e6 && allocated.Count > 6);
        Assert.InRange((allocated[^1] - allocated[2]) / (allocated.Count - 3), 0, 30_000);
    }

    [Fact]
    public void Cancellation_stops_the_solve_before_the_next_iteration_ends()
    {
        using var stop = new CancellationTokenSource();
        var last = 0;
        var progress = new Relay<SolverProgress>(now =>
        {
            last = now.Iteration;
            if (last == 2)
            {
                stop.Cancel();
            }
        });

        Assert.Throws<OperationCanceledException>(() => Wide().Program.Solve(new(), progress, stop.Token));
        Assert.Equal(2, last);
    }

    [Fact]
    public void A_loose_gap_still_leaves_a_tiny_remainder()
    {
        var program = InvariantSet();

        var solution = program.Solve(Single with { GapTolerance = 1e-2, FeasibilityTolerance = 1e-11 });

        Assert.InRange(solution.Objective, 3.437648 + 1e-4, 3.437648 * 1.01);
        Assert.All(program.Constraints, constraint => Assert.InRange(solution.Remainder(constraint), 0, 1e-8));
    }

    [Fact]
    public void A_programme_too_large_for_memory_is_refused_with_its_size()
    {
        var refusal = Assert.Throws<ProgramTooLargeException>(
            () => Wide().Program.Solve(Single with { MaxBytes = 1e6 }));

        Assert.Contains("924 equations", refusal.Message, StringComparison.Ordinal);
        Assert.Throws<ProgramTooLargeException>(
            () => new SosProgram().RequireNonnegative(1.0, SemialgebraicSet.Ball([X, Y, Z]), 1000));
    }

    /// <summary>The least mean of a polynomial above two others, in five variables.</summary>
    private static (SosProgram Program, DecisionPolynomial P) Wide()
    {
        var (program, random, variables) = (new SosProgram(), new Random(0), (Variable[])[X, Y, Z, S, new("u")]);
        var p = program.NewPolynomial(variables, 4);
        program.RequireNonnegative(p - Random(random, variables, 3, false), SemialgebraicSet.Box(variables), 6);
        program.RequireNonnegative(p - Random(random, variables, 3, false), SemialgebraicSet.Ball(variables), 6);
        program.Minimize(p.Apply(monomial => BoxIntegral(monomial, 5)));
        return (program, p);
    }

    private static Polynomial Random(Random random, Variable[] variables, int degree, bool even) =>
        Polynomial.Sum(Monomial.UpTo(variables, degree)
            .Where(monomial => !even || monomial.Degree % 2 == 0)
            .Select(monomial => (2 * random.NextDouble() - 1) * (Polynomial)monomial));

    private static SosProgram RandomProgram(Random random)
    {
        var (program, even) = (new SosProgram(), random.Next(3) == 0);
        var variables = ((Variable[])[X, Y, Z])[..random.Next(1, 4)];
        DecisionPolynomial[] unknowns = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => program.NewScalar())];
        for (var k = random.Next(1, 4); k > 0; k--)
        {
            var set = random.Next(4) switch
            {
                0 => SemialgebraicSet.Box(variables, even ? -1 : 0),
                1 => SemialgebraicSet.Ball(variables) * new SemialgebraicSet([1 + Random(random, variables, 2, even)]),
                2 => new([], SemialgebraicSet.Ball(variables).Inequalities),
                _ => SemialgebraicSet.Ball(variables),
            };
            var terms = unknowns.Select(u => u * Random(random, variables, random.Next(4), even));
            program.RequireNonnegative(
                DecisionPolynomial.Sum(terms) + (1 + Random(random, variables, 4, even)), set, 4);
        }

        program.Minimize(DecisionPolynomial.Sum(unknowns.Select(u => u * (random.NextDouble() - 0.5))));
        return program;
    }
}
