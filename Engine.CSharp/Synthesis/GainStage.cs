using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Synthesis;

/// <summary>Chooses or judges the gain by simulation.</summary>
internal static class GainStage
{
    /// <summary>The part of a time limit that the search may use, so that the other stages get some.</summary>
    private const double PartOfLimit = 0.5;

    /// <summary>How long a search that was stopped may take to judge its leading gain.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    public static GainChoice Choose(Run run)
    {
        try
        {
            var choice =
                Search(run, "searching for the gain", [], gain => run.Result = run.Result with { Gain = gain });
            run.Result = run.Result with { Baselines = choice.Baselines };
            Adopt(run, choice.Best);
            return choice;
        }
        catch (OperationCanceledException) when (run.Result is { Gain: { } leader, Evaluation: null })
        {
            using var overtime = new CancellationTokenSource(Grace);
            var simulator = new Simulator(run.Design, run.Settings.Seed, run.Threads, period: null, overtime.Token);
            Adopt(run, simulator.Evaluate(leader), simulator);
            throw;
        }
    }

    public static GainChoice Search(Run run, string stage, IEnumerable<Gain> candidates, Action<Gain>? onLeader = null)
    {
        var bar = run.Begin(stage);
        var progress = new Relay<SearchProgress>(report =>
        {
            onLeader?.Invoke(report.Gain);
            bar.Report(report.Fraction);
        });
        return GainSearch.Run(run.Simulator, candidates, progress, () => run.MustHurry(PartOfLimit));
    }

    public static Evaluation Judge(Run run, Gain gain)
    {
        run.Result = run.Result with { Gain = gain = new(run.Design.Plant, gain.Entries) };
        run.Begin("simulating the gain");
        var evaluation = run.Simulator.Evaluate(gain);
        Adopt(run, evaluation);
        return evaluation;
    }

    /// <summary>Whether two gains differ by more than a fraction of the second one's size.</summary>
    public static bool AreApart(Run run, Evaluation a, Evaluation b, double fraction)
    {
        var space = new GainSpace(run.Design);
        double[] second = [.. b.Gain.Entries];
        return space.Size(Points.Along(second, -1, [.. a.Gain.Entries])) > fraction * space.Size(second);
    }

    /// <summary>Makes a gain the result's, and drops all that was said of the one before.</summary>
    public static void Adopt(Run run, Evaluation evaluation, Simulator? simulator = null)
    {
        simulator ??= run.Simulator;
        var isChosen = run.Result.Kind is JobKind.Design or JobKind.Bound;
        run.Result = run.Result with
        {
            Gain = evaluation.Gain,
            Evaluation = evaluation,
            Aftermath = null,
            Proof = null,
            Advice = [],
        };

        // These take a moment, and a run that stops meanwhile keeps the gain.
        run.Result = run.Result with
        {
            Aftermath = Aftermath.Of(simulator, evaluation),
            Advice = Diagnosis.Of(simulator, evaluation, isChosen),
        };
        if (isChosen && evaluation.Share == 0)
        {
            Warning none =
                new("no-gain", "no gain was found that brings any error to the target; this one comes nearest");
            run.Result = run.Result with { Advice = [none, .. run.Result.Advice] };
        }
    }
}
