using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>
/// Runs the plant alone, to find the scenarios that keep to its envelope and to see that it does not blow up.
/// </summary>
internal sealed class PlantSurvey(Design design, CancellationToken cancellation)
{
    private readonly Flow flow = new(Equations.PlantAlone(design));

    /// <summary>The scenarios that stay in the envelope up to the horizon.</summary>
    /// <exception cref="DesignException">The plant blows up from one of them, or none stays.</exception>
    /// <exception cref="StiffnessException">The plant cannot be simulated.</exception>
    public Scenario[] Admissible(Scenario[] scenarios)
    {
        var trials = Array.ConvertAll(scenarios, scenario => new Trial([], scenario));
        var resolution = design.Envelope is null ? 64
            : StepControl.Choose(flow, [], Points.Spread(trials, 256), 5e-3, 128, StepControl.MostSteps, cancellation);
        for (; resolution <= StepControl.MostSteps; resolution *= 2)
        {
            var staying = Array.FindAll(Run(trials, resolution.Value), run => !run.Outcome.LeftEnvelope);
            if (staying.Length == 0)
            {
                throw new DesignException(
                    "no simulated motion of the plant stays in the envelope up to the horizon, so nothing is promised",
                    "widen the envelope, or narrow the initial set");
            }

            var escaped = staying.Where(run => run.Outcome.Peak > 1).OrderBy(run => run.Outcome.Age).ToArray();
            if (escaped.Length == 0)
            {
                RequireNoPoleCrossed(staying, resolution.Value);
                return [.. staying.Select(run => run.Trial.Scenario)];
            }

            RequireNoBlowUp(escaped[0].Trial.Scenario);
        }

        throw StepControl.TooStiff("the plant");
    }

    /// <summary>Tells a blow-up from a step that is too long, by following the plant with steps that adapt.</summary>
    /// <exception cref="DesignException">The plant does not reach the horizon.</exception>
    public void RequireNoBlowUp(Scenario scenario) => flow.WithBatch(batch =>
    {
        // Lane 0 takes each step whole, and lane 1 in two halves.
        var (sheet, time, h) = (batch.Sheet, 0.0, flow.Horizon / 256);
        var scales = design.Plant.Errors.Select(e => design.Error.Box[e].Radius.ToDouble()).ToArray();
        var state = scenario.Start;
        for (var tries = 0; tries < StepControl.MostSteps && time < flow.Horizon; tries++)
        {
            h = Math.Min(h, flow.Horizon - time);
            batch.Begin([], [new([], new(state, scenario.Signals))]);
            batch.SetSignals(time / flow.Horizon);
            sheet[flow.Time].Fill(time);
            foreach (var whole in (double[])[h, 0])
            {
                batch.SetStep(h / 2);
                sheet[flow.StepLength, 0] = whole;
                batch.Step();
            }

            var next = Array.ConvertAll(flow.States, x => sheet[x.Row, 1]);
            if (flow.States.All(x =>
                Math.Abs(sheet[x.Row, 0] - next[x.Index]) < 1e-7 * (scales[x.Index] + Math.Abs(next[x.Index]))))
            {
                if (batch[1].LeftEnvelope)
                {
                    break;
                }

                (state, time, h) = batch[1].Peak <= 1
                    ? (next, time + h, 1.3 * h) : throw Stopped(scenario, time, grows: true);
            }
            else if ((h /= 2) < 1e-14 * flow.Horizon)
            {
                throw Stopped(
                    scenario, time, state.Where((x, i) => Math.Abs(x - scenario.Start[i]) > 100 * scales[i]).Any());
            }
        }

        return time;
    });

    private (Trial Trial, Outcome Outcome)[] Run(IEnumerable<Trial> trials, int resolution) =>
        [.. trials.Chunk(Sheet.Lanes).SelectMany(chunk => flow.WithBatch(batch =>
        {
            cancellation.ThrowIfCancellationRequested();
            batch.Run([], resolution, chunk);
            return chunk.Select((trial, lane) => (trial, batch[lane])).ToArray();
        }))];

    /// <summary>Fixed steps can jump a pole of the rates, but where the motion then ends depends on the step.</summary>
    private void RequireNoPoleCrossed((Trial Trial, Outcome Outcome)[] runs, int resolution)
    {
        runs = Points.Spread(runs, 8 * Sheet.Lanes);
        var suspects = runs.Zip(
                Run(runs.Select(run => run.Trial), 2 * resolution),
                (a, b) => (a.Trial.Scenario, Change: Math.Abs(Math.Log((1 + a.Outcome.Final) / (1 + b.Outcome.Final)))))
            .Where(run => run.Change > 0.01).OrderByDescending(run => run.Change).Take(6);
        foreach (var (scenario, _) in suspects)
        {
            RequireNoBlowUp(scenario);
        }
    }

    private DesignException Stopped(Scenario scenario, double time, bool grows) => new(
        $"the plant {(grows ? "blows up" : "reaches a point where its rates are undefined")} at t = "
        + $"{Wording.Number(time)}, before the horizon, from {Wording.Of(design.Plant, scenario)}",
        "narrow the initial set, shorten the horizon, or state an envelope that a controller keeps the plant in");
}
