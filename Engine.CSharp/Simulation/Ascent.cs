using System.Buffers;

namespace Obsynth.Simulation;

/// <summary>
/// Climbs from a scenario to a worse one for the same error: the start along its projected gradient, and each piece of
/// a signal toward the extreme that its gradient points to.
/// </summary>
internal sealed class Ascent(Flow flow, ScenarioSpace space, double[] gain, int resolution, Goal goal)
{
    private const int MostMoves = 16;

    private readonly int segments = Math.Min(flow.StepsAt(resolution), Batch.MostSegments);

    /// <summary>The worst scenario reached from each of a batch's worth of trials.</summary>
    public (Scenario Scenario, Outcome Outcome)[] Climb(Batch batch, Trial[] trials)
    {
        var climbers = Array.ConvertAll(trials, trial => new Climber(trial));
        var slopes = ArrayPool<double>.Shared.Rent(flow.Signals.Length * segments * Sheet.Lanes);
        var active = climbers;
        for (var move = 0; move <= MostMoves && active.Length > 0; move++)
        {
            Trial[] tried = [.. active.Select(c => move == 0 ? c.Best : c.Best with { Scenario = Move(c) })];
            batch.Run(gain, resolution, tried, recorded: true);
            int[] improved = [.. Enumerable.Range(0, active.Length).Where(lane =>
                active[lane].Try(tried[lane], batch[lane], goal))];
            if (improved.Length > 0)
            {
                flow.Adjoint!.Run(flow, batch, resolution, goal, slopes);
                Array.ForEach(improved, lane => Aim(active[lane], batch, slopes, lane));
            }

            active = Array.FindAll(active, climber => !climber.IsDone);
        }

        ArrayPool<double>.Shared.Return(slopes);
        return Array.ConvertAll(climbers, climber => (climber.Best.Scenario, climber.Outcome!.Value));
    }

    private void Aim(Climber climber, Batch batch, double[] slopes, int lane)
    {
        var starts = space.Starts;
        var (start, direction) = (starts.ToUnit(climber.Best.Scenario.Start), new double[starts.Dimension]);
        foreach (var (index, row) in flow.States)
        {
            if (Array.IndexOf(starts.Free, index) is >= 0 and var i)
            {
                var slope = flow.Adjoint!.Slope(batch, row, lane) * starts.Radii[i];
                var blocked = Math.Abs(start[i]) > 1 - 1e-9 && slope * start[i] > 0;
                direction[i] = double.IsFinite(slope) && !blocked ? slope : 0;
            }
        }

        var length = Math.Sqrt(Points.Dot(direction, direction));
        climber.Direction = Array.ConvertAll(direction, slope => length > 0 ? slope / length : 0);
        climber.Extremes = [.. climber.Best.Scenario.Signals];
        foreach (var (k, (index, _)) in flow.Signals.Index())
        {
            var (lo, hi, isConstant) = space.Signals[index];
            var extremes = climber.Extremes[index] = new double[isConstant ? 1 : segments];
            for (var segment = 0; segment < segments; segment++)
            {
                extremes[isConstant ? 0 : segment] += slopes[(k * segments + segment) * Sheet.Lanes + lane];
            }

            for (var piece = 0; piece < extremes.Length; piece++)
            {
                extremes[piece] = extremes[piece] > 0 ? hi : lo;
            }
        }
    }

    private Scenario Move(Climber climber)
    {
        var from = climber.Best.Scenario;
        var start = space.Starts.ToUnit(from.Start);
        var signals = new double[from.Signals.Length][];
        for (var index = 0; index < signals.Length; index++)
        {
            // A miss is nearly linear in a short piece of a signal, so pieces move boldly.
            var values = signals[index] = (double[])climber.Extremes[index].Clone();
            var stay = 1 - Math.Min(1, climber.Stride * (space.Signals[index].IsConstant ? 1 : 8));
            for (var piece = 0; piece < values.Length && stay > 0; piece++)
            {
                values[piece] += stay * (from.SignalAt(index, (piece + 0.5) / values.Length) - values[piece]);
            }
        }

        var moved = space.Starts.Project(Points.Along(start, climber.Stride, climber.Direction), start);
        return new(space.Starts.ToUser(moved), signals);
    }

    private sealed class Climber(Trial start)
    {
        public Trial Best { get; private set; } = start;

        public Outcome? Outcome { get; private set; }

        /// <summary>The length of the next move, in unit coordinates.</summary>
        public double Stride { get; private set; } = 0.25;

        public double[] Direction { get; set; } = [];

        public double[][] Extremes { get; set; } = [];

        public bool IsDone { get; private set; }

        /// <summary>Moves there if it is worse. Says whether the climb goes on from there.</summary>
        public bool Try(Trial trial, Outcome outcome, Goal goal)
        {
            var rise = Outcome is { } old ? outcome[goal] - old[goal] : 1;
            if (rise > 0)
            {
                (Best, Outcome) = (trial, outcome);
            }

            Stride = rise > 0 ? Math.Min(2, 2 * Stride) : Stride / 4;
            IsDone = Stride < 0.004 || Math.Abs(rise) < 1e-4 * outcome[goal] || double.IsInfinity(outcome[goal]);
            return rise > 0 && !IsDone;
        }
    }
}
