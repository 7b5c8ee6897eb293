using System.Collections.Concurrent;
using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Simulation;

/// <summary>Compiled equations: the kernels that a <see cref="Batch"/> runs, and where they keep each value.</summary>
internal sealed class Flow
{
    private static readonly Variable H = new("step length"), Substep = new("substep length");

    private readonly ConcurrentBag<Batch> idle = [];

    /// <param name="equations">What to integrate.</param>
    /// <param name="period">The time between a sampled observer's steps; null for the continuous observer.</param>
    /// <param name="withAdjoint">Whether gradients will be asked for.</param>
    public Flow(Equations equations, double? period = null, bool withAdjoint = false)
    {
        var (plant, layout) = (equations.Design.Plant, new Layout());
        (Horizon, Period) = (equations.Design.Horizon.ToDouble(), period);

        // What moves comes first, so that it is saved by one copy.
        Moving = layout.RowsOf([.. equations.Rates.Select(z => z.Target), Plant.Time]).Length;
        States = Used(plant.States);
        Errors = Used(plant.Errors);
        Signals = Used([.. plant.Signals.Select(signal => signal.Variable)]);
        Gains = layout.RowsOf(plant.GainEntries);
        (Time, StepLength, SubstepLength) = (layout[Plant.Time], layout[H], layout[Substep]);
        Watch = new Watch(equations, layout);

        Assignment clock = new(Plant.Time, 1);
        if (period is null)
        {
            Step = new(layout, [.. RungeKutta.Step([.. equations.Rates, clock], H), .. Watch.Stages]);
        }
        else
        {
            Sample = new(layout, SampledObserver.Advance(plant, H));
            PlantSubstep = new(layout, RungeKutta.Step([.. equations.Rates.Take(plant.States.Count), clock], Substep));
            Step = new(layout, [SampledObserver.Errors(plant), .. Watch.Stages]);
        }

        Adjoint = withAdjoint && HasScenarios ? new Adjoint(equations, layout, H) : null;
        RowCount = layout.Count;

        (int, int)[] Used(IReadOnlyList<Variable> variables) =>
            [.. variables.Index().Where(v => equations.Uses(v.Item)).Select(v => (v.Index, layout[v.Item]))];
    }

    public double Horizon { get; }

    public double? Period { get; }

    public int RowCount { get; }

    /// <summary>The count of leading rows that hold states, errors and time.</summary>
    public int Moving { get; }

    /// <summary>The states that are integrated: each one's place in the plant, and its row.</summary>
    public (int Index, int Row)[] States { get; }

    public (int Index, int Row)[] Errors { get; }

    public (int Index, int Row)[] Signals { get; }

    public int[] Gains { get; }

    public int Time { get; }

    public int StepLength { get; }

    public int SubstepLength { get; }

    /// <summary>Whether the plant's start or signals make any difference.</summary>
    public bool HasScenarios => States.Length + Signals.Length > 0;

    public Watch Watch { get; }

    /// <summary>Takes one step, or for a sampled observer finishes it, and updates the watch.</summary>
    public Kernel Step { get; }

    /// <summary>A sampled observer's own step.</summary>
    public Kernel? Sample { get; }

    /// <summary>Moves the plant between a sampled observer's steps.</summary>
    public Kernel? PlantSubstep { get; }

    public Adjoint? Adjoint { get; }

    /// <summary>The steps to the horizon: as many as the resolution, or else one for each period.</summary>
    public int StepsAt(int resolution) =>
        Period is { } period ? (int)Math.Ceiling(Horizon / period * (1 - 1e-12)) : resolution;

    /// <summary>Lends a batch, for use on one thread.</summary>
    public T WithBatch<T>(Func<Batch, T> work)
    {
        var batch = idle.TryTake(out var used) ? used : new Batch(this);
        var result = work(batch);
        idle.Add(batch);
        return result;
    }
}
