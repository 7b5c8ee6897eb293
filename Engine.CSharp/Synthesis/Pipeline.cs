using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Synthesis;

/// <summary>The stages of each job, in the order of their worth to a user who may stop it at any moment.</summary>
internal static class Pipeline
{
    public static void Design(Run run)
    {
        var choice = GainStage.Choose(run);
        if (run.Settings.Prove)
        {
            run.Attempt("nothing-proved", "nothing is proved", () => new ProofStage(run).Prove(choice.RunnersUp));
        }
        else
        {
            run.Warn(new Warning("proof-skipped", "nothing is proved, since the proof was turned off"));
        }
    }

    public static void Certify(Run run, Gain gain)
    {
        GainStage.Judge(run, gain);
        new ProofStage(run).Prove();
    }

    public static void Evaluate(Run run, Gain gain, double? period)
    {
        var continuous = GainStage.Judge(run, gain);
        if (period is { } step)
        {
            // A run that stops here must not pass the continuous share off as the sampled one.
            run.Result = run.Result with { Evaluation = null, Period = step, ContinuousShare = continuous.Share };
            run.Begin("simulating the sampled observer");
            var simulator = new Simulator(run.Design, run.Settings.Seed, run.Threads, step, run.Token);
            var sampled = simulator.Evaluate(continuous.Gain, continuous.WorstScenarios);
            run.Result = run.Result with { Evaluation = sampled };
            run.Warn(PeriodCheck.Of(continuous, sampled, step));
        }
    }
}
