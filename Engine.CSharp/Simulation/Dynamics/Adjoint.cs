using System.Numerics;
using System.Runtime.InteropServices;
using Obsynth.Algebra;

namespace Obsynth.Simulation;

/// <summary>
/// The gradient of a miss in the plant's start and in every piece of every signal, for the price of one run backwards:
/// with H = λ·F, the costate follows −λ′ = ∂H/∂z, and a piece of a signal s is worth ∫ ∂H/∂s dt.
/// </summary>
/// <remarks>It only steers a search, so the state is held at one value over each segment.</remarks>
internal sealed class Adjoint
{
    private readonly Kernel seed, step;
    private readonly int[] costates, worths;
    private readonly int targetWeight, boundWeight;

    public Adjoint(Equations equations, Layout layout, Variable h)
    {
        Variable onTarget = new("weight of target"), onBound = new("weight of bound");
        Variable[] moving = [.. equations.Rates.Select(z => z.Target)];
        Variable[] signals = [.. equations.Design.Plant.Signals.Select(s => s.Variable).Where(equations.Uses)];
        var hamiltonian = Expression.Sum(equations.Rates.Select(z => Costate(z.Target) * z.Value));
        var miss = onTarget * equations.Target + onBound * equations.Bound;

        seed = new(layout, [[.. moving.Select(z => new Assignment(Costate(z), Costate(z) + miss.Derivative(z)))]]);
        step = new(layout, RungeKutta.Step(
            [.. moving.Concat(signals).Select(z => new Assignment(Costate(z), hamiltonian.Derivative(z)))], h));
        (costates, worths) = (layout.RowsOf(moving.Select(Costate)), layout.RowsOf(signals.Select(Costate)));
        (targetWeight, boundWeight) = (layout[onTarget], layout[onBound]);
    }

    /// <summary>
    /// Runs a recorded batch backwards. Afterwards <see cref="Slope"/> holds for the starts, and
    /// <paramref name="slopes"/> for the signals: by signal, then segment, then lane.
    /// </summary>
    public void Run(Flow flow, Batch batch, int resolution, Goal goal, Span<double> slopes)
    {
        var sheet = batch.Sheet;
        var steps = flow.StepsAt(resolution);
        var segments = Math.Min(steps, Batch.MostSegments);
        var substeps = (resolution + segments - 1) / segments;
        Span<long> lastSegment = stackalloc long[Sheet.Lanes];
        for (var lane = 0; lane < Sheet.Lanes; lane++)
        {
            lastSegment[lane] = goal == Goal.Target ? segments - 1 : (batch[lane].PeakStep - 1L) * segments / steps;
        }

        Array.ForEach([.. costates, targetWeight, boundWeight], row => sheet[row].Clear());
        batch.SetStep(flow.Horizon / segments / substeps);
        for (var segment = segments - 1; segment >= 0; segment--)
        {
            batch.Recorded(segment + 1).CopyTo(sheet.Rows(0, flow.Moving));
            if (lastSegment.Contains(segment))
            {
                var weights = sheet[goal == Goal.Target ? targetWeight : boundWeight];
                for (var lane = 0; lane < Sheet.Lanes; lane++)
                {
                    weights[lane] = lastSegment[lane] == segment ? 1 : 0;
                }

                seed.Run(sheet);
            }

            Average(batch.Recorded(segment), sheet.Rows(0, flow.Moving));
            batch.SetSignals((segment + 0.5) / segments);
            Array.ForEach(worths, row => sheet[row].Clear());
            for (var substep = 0; substep < substeps; substep++)
            {
                step.Run(sheet);
            }

            for (var signal = 0; signal < worths.Length; signal++)
            {
                sheet[worths[signal]].CopyTo(slopes[((signal * segments + segment) * Sheet.Lanes)..]);
            }
        }
    }

    /// <summary>The slope of the miss in the start of the state that has this row.</summary>
    public double Slope(Batch batch, int row, int lane) => batch.Sheet[costates[row], lane];

    private static Variable Costate(Variable variable) => new($"costate of {variable}");

    private static void Average(ReadOnlySpan<double> other, Span<double> values)
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(values);
        var others = MemoryMarshal.Cast<double, Vector<double>>(other);
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] = (sums[i] + others[i]) * 0.5;
        }
    }
}
