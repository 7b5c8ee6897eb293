using Obsynth.Proof;
using Obsynth.Simulation;

namespace Obsynth.Synthesis;

/// <summary>Proves what the result's gain achieves.</summary>
internal sealed class ProofStage(Run run)
{
    /// <summary>
    /// The part of a time limit after which a design leaves its proof, so that the ceiling gets some.
    /// </summary>
    public const double PartOfLimit = 0.85;

    // The run's own simulator gives up at a stop, and a proof that has been found is worth the wait.
    private Simulator Simulator => field ??= new(run.Design, run.Settings.Seed, run.Threads);

    /// <summary>Proves the result's gain, and moves to one of nearly equal share if that proves clearly more.</summary>
    public void Prove(params IReadOnlyList<Evaluation> tied)
    {
        var evaluation = run.Result.Evaluation!;
        var proof = Search("proving", evaluation, isQuick: false);
        Record(proof);
        if (proof.ProvedShare >= 0.9 * evaluation.Share || run.MustHurry(PartOfLimit))
        {
            return;
        }

        var stays = run.Result.Aftermath?.Stays == true;
        var rivals = tied.Where(rival =>
            GainStage.AreApart(run, rival, evaluation, fraction: 0.1)
                && (!stays || Aftermath.Of(Simulator, rival).Stays));
        if (rivals.Take(2).ToArray() is not [_, ..] others)
        {
            return;
        }

        double Quickly(Evaluation gain) => Search("comparing proofs", gain, isQuick: true).ProvedShare;
        var (best, share) = others.Select(rival => (rival, Share: Quickly(rival))).MaxBy(rival => rival.Share);
        if (share > 1.05 * Quickly(evaluation)
            && Search("proving another gain", best, isQuick: false) is var second
            && second.ProvedShare > 1.02 * proof.ProvedShare)
        {
            GainStage.Adopt(run, best, Simulator);
            Record(second);
        }
    }

    private ProofResult Search(string stage, Evaluation evaluation, bool isQuick)
    {
        var (bar, part) = (run.Begin(stage), run.Result.Kind == JobKind.Design ? PartOfLimit : 1);
        var settings = new ProofSettings { Solver = run.SolverSettings };
        settings = isQuick ? settings with { Budget = ProofSettings.QuickBudget } : settings;
        using var stop = run.StopAt(part);
        var proof = Prover.Prove(Simulator, evaluation, settings, bar, stop.Token);
        run.NoteCut(stop.IsCancellationRequested);
        return proof;
    }

    private void Record(ProofResult proof) => run.Result = run.Result with
    {
        Proof = proof.Certificate is null ? null : proof,
        Advice = [.. run.Result.Advice.Union(proof.Warnings)],
    };
}
