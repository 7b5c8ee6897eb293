using Obsynth.Model;
using Obsynth.Solvers;
using Obsynth.Sos;

namespace Obsynth.Proof;

/// <summary>Solves the programmes of one search, and counts the work that they take.</summary>
/// <param name="solver">Which solver, and how many threads in all.</param>
/// <param name="budget">The work allowed, in flops.</param>
/// <param name="cancellation">Stops any solve, which then throws.</param>
/// <param name="log">Is told of each step of the search.</param>
internal sealed class Workshop(
    SolverSettings solver, double budget, CancellationToken cancellation, Action<string>? log = null)
{
    // Building an equation takes about as long as this many flops in the solver's kernels.
    private const double FlopsPerEquation = 1e6;

    // Funnels of high degree take about this many times the solver's usual iterations.
    private const double Iterations = 1.8;

    public int Threads => solver.Threads > 0 ? solver.Threads : Environment.ProcessorCount;

    public CancellationToken Cancellation => cancellation;

    public double Spent { get; private set; }

    public double Budget { get; set; } = budget;

    public double Left => Budget - Spent;

    /// <summary>Whether a programme was left unsolved for its cost.</summary>
    public bool HasRefused { get; private set; }

    /// <summary>Counts work that was done outside the solver.</summary>
    public void Charge(double flops) => Spent += flops;

    public void Note(string step) => log?.Invoke($"{Spent:G2} {step}");

    /// <summary>
    /// A solution that is worth rounding; null if there is none, or the programme costs more than is left.
    /// </summary>
    /// <param name="program">The programme.</param>
    /// <param name="gap">
    /// How far from the optimum it may stop. An early iterate is the most accurately feasible.
    /// </param>
    public SosSolution? Solve(SosProgram program, double gap)
    {
        cancellation.ThrowIfCancellationRequested();
        var size = program.Measure();
        var affordable = Iterations * size.Flops <= Left;
        Spent += FlopsPerEquation * size.Equations;
        HasRefused |= !affordable;
        if (!affordable)
        {
            return null;
        }

        var settings = solver with
        {
            GapTolerance = gap,
            FeasibilityTolerance = 1e-9,
            TracePenalty = 1e-7,
            MaxIterations = 60,
            MaxFlops = 2.5 * size.Flops + 1e9
        };
        try
        {
            var solution = program.Solve(settings, null, cancellation);
            Spent += solution.Flops;
            return solution.HasValues ? solution : null;
        }
        catch (ProgramTooLargeException)
        {
            HasRefused = true;
            return null;
        }
    }

    /// <summary>Runs jobs side by side. Each may spend all that is left, so no result depends on their order.</summary>
    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, Workshop, TResult> job)
    {
        var each = solver with { Threads = Math.Max(1, Threads / Math.Max(1, items.Count)) };
        var benches =
            items.Select(item => (Item: item, Workshop: new Workshop(each, Left, cancellation, log))).ToArray();
        var results = InParallel.Map(benches, bench => job(bench.Item, bench.Workshop), Threads, cancellation);
        Spent += benches.Sum(bench => bench.Workshop.Spent);
        HasRefused |= benches.Any(bench => bench.Workshop.HasRefused);
        return results;
    }
}
