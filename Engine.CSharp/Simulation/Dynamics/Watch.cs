using Obsynth.Algebra;

namespace Obsynth.Simulation;

/// <summary>How one trajectory went. Distances are gauges, so 1 is the edge of the set.</summary>
/// <param name="Initial">The error at the start, against the bound.</param>
/// <param name="Peak">The largest error after the start, against the bound.</param>
/// <param name="Final">The error at the horizon, against the target.</param>
/// <param name="PeakStep">The count of steps taken when the peak was reached.</param>
/// <param name="Age">
/// The count of steps before the error was far outside the bound, or the plant left its envelope.
/// </param>
/// <param name="LeftEnvelope">Whether the motion is outside the promise.</param>
internal readonly record struct Outcome(
    double Initial, double Peak, double Final, int PeakStep, int Age, bool LeftEnvelope)
{
    /// <summary>At most 1 exactly where the trajectory breaks no promise.</summary>
    public double Miss => LeftEnvelope ? 0 : Math.Max(Peak, Final);

    public double this[Goal goal] => LeftEnvelope ? 0 : goal == Goal.Target ? Final : Peak;
}

/// <summary>The two things that are asked of an error.</summary>
internal enum Goal
{
    /// <summary>To end in the target.</summary>
    Target,

    /// <summary>To stay in the bound.</summary>
    Bound,
}

/// <summary>The rows and stages that keep an <see cref="Outcome"/> for each lane.</summary>
internal sealed class Watch
{
    // The squared gauge beyond which a trajectory is no longer followed closely.
    private const int Far = 4;

    private readonly Kernel begin, end;
    private readonly int first;

    public Watch(Equations equations, Layout layout)
    {
        Variable initial = new("initial gauge"), peak = new("peak gauge"), final = new("final gauge");
        Variable peakStep = new("peak step"), age = new("steps survived"), left = new("left envelope");
        Variable steps = new("steps taken"), now = new("present gauge");
        first = layout.RowsOf([initial, peak, final, peakStep, age, left])[0];

        var outside = Expression.Sign(Gauge.Excess(equations.Design.Envelope));
        var hasEnvelope = equations.Design.Envelope is not null;
        Stages =
        [
            [new(now, equations.Bound), new(steps, (Expression)steps + 1)],
            hasEnvelope ? [new(left, Expression.Max(left, outside))] : [],
            [
                new(peakStep, Expression.Max(peakStep, steps * Expression.Sign((Expression)now - peak))),
                new(peak, Expression.Max(peak, now)),
            ],
            [new(age, age + Expression.Max(0, Expression.Sign(Far - (Expression)peak) - left))],
        ];
        begin = new(layout, [[
            new(initial, equations.Bound), new(left, Expression.Max(0, outside)),
            new(peak, 0), new(peakStep, 0), new(age, 0), new(steps, 0)]]);
        end = new(layout, [[new(final, equations.Target)]]);
    }

    /// <summary>To be run after each step.</summary>
    public Assignment[][] Stages { get; }

    public void Begin(Sheet sheet) => begin.Run(sheet);

    public void End(Sheet sheet) => end.Run(sheet);

    public Outcome Read(Sheet sheet, int lane) => new(
        Gauge.Root(sheet[first, lane]),
        Gauge.Root(sheet[first + 1, lane]),
        Gauge.Root(sheet[first + 2, lane]),
        (int)sheet[first + 3, lane],
        (int)sheet[first + 4, lane],
        sheet[first + 5, lane] > 0);
}
