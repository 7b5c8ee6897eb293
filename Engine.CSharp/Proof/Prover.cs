using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Model;
using Obsynth.Proof.Search;
using Obsynth.Simulation;
using Obsynth.Solvers;

namespace Obsynth.Proof;

/// <summary>How hard to search for a proof.</summary>
internal sealed record ProofSettings
{
    /// <summary>The work, in flops, of a search that is only to tell which of some gains proves more.</summary>
    public const double QuickBudget = 2e10;

    /// <summary>The solver, and the threads.</summary>
    public SolverSettings Solver { get; init; } = new();

    /// <summary>The work, in flops, past which a proof is not improved. A first proof may take more.</summary>
    public double Budget { get; init; } = 1e12;

    /// <summary>Is told of each step of the search.</summary>
    public Action<string>? Log { get; init; }
}

/// <summary>Finds as large a set of initial errors as it can prove good for a gain.</summary>
internal static class Prover
{
    // A sample with this many points in a set gives its share to about 2% of itself.
    private const int EnoughPoints = 256;

    // Simulation has an error of its own, so only a miss this large speaks against a proof.
    private const double ClearMiss = 1.01;

    /// <summary>
    /// The best proof found. If the search is cancelled, that is the best so far, which is still checked.
    /// </summary>
    public static ProofResult Prove(
        Simulator simulator,
        Evaluation evaluation,
        ProofSettings settings,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        var design = simulator.Design;
        if (evaluation.Share == 0)
        {
            return ProofResult.Nothing([ProofAdvice.NoGoodError]);
        }

        var ladder = new Ladder(simulator, evaluation, settings, progress, cancellation);
        ladder.Climb();
        var finish = new Workshop(settings.Solver, double.PositiveInfinity, CancellationToken.None, settings.Log);
        var rejected = false;
        foreach (var draft in ladder.Drafts)
        {
            var certificate = Statement.Of(draft, evaluation.Gain, finish);
            finish.Note("stated");
            var verdict = Checker.Check(design, certificate, finish.Threads, CancellationToken.None);
            finish.Note(verdict.Reason ?? "accepted");
            rejected |= !verdict.Valid;
            if (verdict.Valid)
            {
                return Measured(simulator, evaluation, certificate, verdict, cancellation.IsCancellationRequested);
            }
        }

        var obstacle = cancellation.IsCancellationRequested ? Obstacle.Stopped
            : rejected ? Obstacle.Rounding
            : ladder.Obstacle;
        return ProofResult.Nothing([ProofAdvice.Nothing(obstacle), .. DomainSearch.Of(simulator, evaluation)]);
    }

    /// <summary>For an initial error, a number that is at most 0 exactly where it is in a certificate's set.</summary>
    public static Func<double[], double> Excess(Design design, Certificate certificate) =>
        Excess(design, ProvedSet.Margins(design, certificate.Set));

    private static Func<double[], double> Excess(Design design, IEnumerable<Polynomial> margins)
    {
        var numeric = margins.Select(margin => new NumericPolynomial(margin, design.Plant.Errors)).ToArray();
        return error => numeric.Select(margin => -margin.At(error)).Append(double.MinValue).Max();
    }

    private static ProofResult Measured(
        Simulator simulator, Evaluation evaluation, Certificate certificate, Checking.Verdict verdict, bool stopped)
    {
        var (design, sample) = (simulator.Design, evaluation.Sample);
        var excess = Excess(design, certificate);
        bool Contains(double[] error) => excess(error) <= 0;
        if (sample.Points.Where((_, i) => evaluation.Verdicts[i].Miss > ClearMiss)
            .FirstOrDefault(Contains) is { } refuted)
        {
            return ProofResult.Nothing([ProofAdvice.Contradiction(design, refuted)]);
        }

        var level = Excess(design, certificate.Set.Select(w => 1 - w));
        for (var round = 0; round < 16 && sample.Points.Count(Contains) is var inside and < EnoughPoints; round++)
        {
            int[] nearest =
                [.. Enumerable.Range(0, sample.Count).OrderBy(i => level(sample.Points[i])).Take(inside + 64)];
            sample = sample.FocusedOn(nearest, 16 * EnoughPoints, simulator.Seed + 100 + round) ?? sample;
        }

        var share = Math.Min(evaluation.Share, sample.ShareOf(i => Contains(sample.Points[i])));
        return share == 0
            ? ProofResult.Nothing([ProofAdvice.Nothing(Obstacle.Funnel)])
            : new(certificate, verdict.ProvedSet, share, Contains, [
                .. ProofAdvice.Assumptions(design),
                .. ProofAdvice.Shortfall(share / evaluation.Share, stopped),
                .. DomainSearch.Of(simulator, evaluation)]);
    }
}
