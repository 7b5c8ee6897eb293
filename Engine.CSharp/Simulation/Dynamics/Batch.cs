namespace Obsynth.Simulation;

/// <summary>One trajectory to simulate: an initial error, and what the plant does meanwhile.</summary>
internal readonly record struct Trial(double[] Error, Scenario Scenario);

/// <summary>Up to <see cref="Sheet.Lanes"/> trajectories that step together. No lane affects another.</summary>
internal sealed class Batch(Flow flow)
{
    /// <summary>The most pieces into which a signal, and the record of a run, is cut.</summary>
    public const int MostSegments = 256;

    /// <summary>How far a run that goes on past the horizon is followed, in horizons from its start.</summary>
    public const int Horizons = 3;

    private readonly Scenario[] scenarios = new Scenario[Sheet.Lanes];
    private double[] record = [];
    private int count;

    public Sheet Sheet { get; } = new(flow.RowCount);

    public Outcome this[int lane] => flow.Watch.Read(Sheet, lane);

    /// <summary>Runs to the horizon, in steps no longer than the horizon over <paramref name="resolution"/>.</summary>
    public void Run(double[] gain, int resolution, ReadOnlySpan<Trial> trials, bool recorded = false)
    {
        var steps = flow.StepsAt(resolution);
        var segments = Math.Min(steps, MostSegments);
        var (length, substeps) = StepAt(resolution);
        Begin(gain, trials);
        SetStep(length, substeps);
        for (var (segment, step) = (0, 0); segment < segments; segment++)
        {
            Record(segment);
            SetSignals((segment + 0.5) / segments);
            for (var end = (segment + 1L) * steps / segments; step < end; step++)
            {
                if (step == steps - 1)
                {
                    SetStep(flow.Horizon - step * length, substeps);
                }

                Step(substeps);
            }
        }

        Record(segments);
        flow.Watch.End(Sheet);

        void Record(int segment)
        {
            if (recorded)
            {
                Array.Resize(ref record, Math.Max(record.Length, (segments + 1) * flow.Moving * Sheet.Lanes));
                Sheet.Rows(0, flow.Moving).CopyTo(Recorded(segment));
            }
        }
    }

    /// <summary>
    /// Follows the last run past the horizon, with its signals repeated, and raises each final miss to the worst that
    /// is seen while the plant is finite and in its envelope.
    /// </summary>
    public void RunOn(int resolution, Span<Outcome> outcomes)
    {
        var steps = flow.StepsAt(resolution);
        var (length, substeps) = StepAt(resolution);
        SetStep(length, substeps);
        for (var step = 0; step < (Horizons - 1) * steps; step++)
        {
            SetSignals((step % steps + 0.5) / steps);
            Step(substeps);
            if ((step + 1) % Math.Max(1, steps / 16) == 0)
            {
                flow.Watch.End(Sheet);
                for (var lane = 0; lane < count; lane++)
                {
                    var miss = this[lane][Goal.Target];
                    if (miss > outcomes[lane].Final && IsPlantFinite(lane))
                    {
                        outcomes[lane] = outcomes[lane] with { Final = miss };
                    }
                }
            }
        }
    }

    /// <summary>The moving rows, as they were at the start of a segment of the last recorded run.</summary>
    public Span<double> Recorded(int segment) =>
        record.AsSpan(segment * flow.Moving * Sheet.Lanes, flow.Moving * Sheet.Lanes);

    public void Begin(double[] gain, ReadOnlySpan<Trial> trials)
    {
        count = trials.Length;
        for (var lane = 0; lane < Sheet.Lanes; lane++)
        {
            // Spare lanes repeat the last trial: left alone, they could hold denormal numbers, which are slow.
            var (error, scenario) = trials[Math.Min(lane, count - 1)];
            scenarios[lane] = scenario;
            foreach (var (index, row) in flow.States)
            {
                Sheet[row, lane] = scenario.Start[index];
            }

            foreach (var (index, row) in flow.Errors)
            {
                Sheet[row, lane] = error[index];
            }
        }

        for (var entry = 0; entry < gain.Length; entry++)
        {
            Sheet[flow.Gains[entry]].Fill(gain[entry]);
        }

        Sheet[flow.Time].Clear();
        flow.Watch.Begin(Sheet);
    }

    /// <summary>Gives the signals their values at a fraction of the horizon.</summary>
    public void SetSignals(double fraction)
    {
        foreach (var (index, row) in flow.Signals)
        {
            var values = Sheet[row];
            for (var lane = 0; lane < count;)
            {
                // Neighbouring lanes mostly share their scenario.
                var scenario = scenarios[lane];
                var value = scenario.SignalAt(index, fraction);
                for (; lane < values.Length && ReferenceEquals(scenarios[lane], scenario); lane++)
                {
                    values[lane] = value;
                }
            }
        }
    }

    public void SetStep(double length, int substeps = 1)
    {
        Sheet[flow.StepLength].Fill(length);
        Sheet[flow.SubstepLength].Fill(length / substeps);
    }

    public void Step(int substeps = 1)
    {
        if (flow.Sample is { } sample)
        {
            sample.Run(Sheet);
            for (var substep = 0; substep < substeps; substep++)
            {
                flow.PlantSubstep!.Run(Sheet);
            }
        }

        flow.Step.Run(Sheet);
    }

    private (double Length, int Substeps) StepAt(int resolution) => flow.Period is { } period
        ? (period, (int)Math.Ceiling(Math.Min(1, period / flow.Horizon) * resolution))
        : (flow.Horizon / resolution, 1);

    private bool IsPlantFinite(int lane) => Array.TrueForAll(flow.States, x => double.IsFinite(Sheet[x.Row, lane]));
}
