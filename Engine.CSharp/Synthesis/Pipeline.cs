using Obsynth.Bounding;
using Obsynth.Model;
using Obsynth.Outer;
using Obsynth.Simulation;

namespace Obsynth.Synthesis;

/// <summary>The stages of each job, in the order of their worth to a user who may stop it at any moment.</summary>
internal static class Pipeline
{
    private static readonly BoundSettings Brief = BoundSettings.Brief with { Gap = 1.1 };

    public static void Design(Run run)
    {
        var choice = GainStage.Choose(run);
        run.Attempt("no-cells", "cells of gains give no ceiling", () => CeilingStage.Tighten(run, Brief, 0.6));
        Prove(run, run.Result.Evaluation == choice.Best ? choice.RunnersUp : []);

        Evaluation? better = null;
        run.Attempt("no-outer", "the paper's method gives no answer", () => better = OuterStage.Challenge(run));

        // A gain with a proof is worth more than a slightly better one with no time left for its own.
        if (better is not null && !run.MustHurry(ProofStage.PartOfLimit))
        {
            GainStage.Adopt(run, better);
            Prove(run, []);
        }
    }

    public static void Bound(Run run, BoundSettings settings)
    {
        if (settings.Folder is { } folder)
        {
            CellFolder.Claim(folder, run.Design);
        }

        GainStage.Choose(run);
        CeilingStage.Tighten(run, settings);
    }

    public static void Outer(Run run)
    {
        var outer = OuterStage.Solve(run, OuterSettings.Thorough);
        run.Result = run.Result with { Gain = outer.Gain };
    }

    public static void Certify(Run run, Gain gain)
    {
        GainStage.Judge(run, gain);
        new ProofStage(run).Prove();
    }

    public static void Evaluate(Run run, Gain gain, double? period)
    {
        if (period is not { } step)
        {
            GainStage.Judge(run, gain);
            return;
        }

        Evaluation continuous;
        try
        {
            continuous = GainStage.Judge(run, gain);
        }
        finally
        {
            // A run that stops early must not pass the continuous share off as the sampled one.
            var share = run.Result.SimulatedShare;
            run.Result = run.Result with { Evaluation = null, Period = step, ContinuousShare = share };
        }

        run.Begin("simulating the sampled observer");
        var simulator = new Simulator(run.Design, run.Settings.Seed, run.Threads, step, run.Token);
        var sampled = simulator.Evaluate(continuous.Gain, continuous.WorstScenarios);
        run.Result = run.Result with { Evaluation = sampled };
        run.Warn(PeriodCheck.Of(continuous, sampled, step));
    }

    private static void Prove(Run run, IReadOnlyList<Evaluation> tied)
    {
        if (run.Settings.Prove)
        {
            run.Attempt("nothing-proved", "nothing is proved", () => new ProofStage(run).Prove(tied));
        }
        else
        {
            run.Warn(new Warning("proof-skipped", "nothing is proved, since the proof was turned off"));
        }
    }
}
