using Obsynth.Outer;
using Obsynth.Simulation;

namespace Obsynth.Synthesis;

/// <summary>Runs the paper's method, for its ceiling and for its gain as a candidate.</summary>
internal static class OuterStage
{
    public static OuterResult Solve(Run run, OuterSettings settings)
    {
        settings = settings with { Seed = run.Settings.Seed, Solver = run.SolverSettings };
        var outer = OuterMethod.Solve(run.Design, settings, run.Begin("solving the paper's programme"), run.Token);
        run.NoteCut(run.Token.IsCancellationRequested);
        run.Result = run.Result with { Outer = outer };
        run.Warn(outer.Warnings);
        return outer;
    }

    /// <summary>Solves, and returns a clearly better gain than the result's if the paper's leads to one.</summary>
    public static Evaluation? Challenge(Run run)
    {
        var (best, outer) = (run.Result.Evaluation!, Solve(run, new()));
        if (outer.Gain is not { } gain)
        {
            return null;
        }

        // The ceiling's maximum is found by search, which must not overlook the one gain that is known to be good.
        var ceiling = Math.Max(outer.Ceiling ?? 1, outer.CeilingOf(best.Gain.Entries));
        run.Result = run.Result with { Outer = outer with { Ceiling = ceiling } };
        var rival = run.Simulator.Evaluate(gain, best.WorstScenarios);
        run.Result = run.Result with { OuterShare = rival.Share };

        // The paper's gain is seldom the best, but it may point to a part of L that the search passed over.
        var isPromising = rival.Share > best.Share
            || (rival.Share > 0.8 * best.Share && GainStage.AreApart(run, rival, best, fraction: 0.5));
        return isPromising && best.Share < GainSearch.Tie * run.Result.Ceiling
            && GainStage.Search(run, "refining the paper's gain", outer.Candidates).Best is var refined
            && GainSearch.Tie * refined.Share > best.Share
                ? refined
                : null;
    }
}
