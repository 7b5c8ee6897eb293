namespace Obsynth.Simulation;

/// <summary>A trajectory at chosen times, in the user's units.</summary>
/// <param name="States">The plant's states at each time.</param>
/// <param name="Errors">The errors at each time.</param>
/// <param name="Misses">The error at each time, in multiples of the target.</param>
/// <param name="TimesInEnvelope">How many of the times come before the plant first leaves its envelope.</param>
internal sealed record Trajectory(double[][] States, double[][] Errors, double[] Misses, int TimesInEnvelope)
{
    public bool LeftEnvelope => TimesInEnvelope < States.Length;
}

/// <summary>Records trajectories.</summary>
internal static class Tracer
{
    /// <summary>The times ascend from 0. They may pass the horizon, after which the signals repeat.</summary>
    public static Trajectory[] Trace(
        Flow flow, double[] gain, int resolution, Trial[] trials, IReadOnlyList<double> times) =>
        flow.WithBatch(batch =>
        {
            var traced = Array.ConvertAll(trials, _ => new Trajectory(
                new double[times.Count][], new double[times.Count][], new double[times.Count], 0));
            var inside = new int[trials.Length];

            // Steps end on this grid, where the signals switch, and at the times asked for. Both are counted in steps.
            var (length, now) = (flow.Horizon / resolution, 0.0);
            batch.Begin(gain, trials);
            foreach (var (k, time) in times.Index())
            {
                while (now < time / length)
                {
                    var next = Math.Min(Math.Floor(now) + 1, time / length);
                    batch.SetSignals((Math.Floor(now) + 0.5) / resolution % 1);
                    batch.SetStep((next - now) * length);
                    batch.Step();
                    now = next;
                }

                flow.Watch.End(batch.Sheet);
                foreach (var (lane, trajectory) in traced.Index())
                {
                    trajectory.States[k] = Array.ConvertAll(flow.States, x => batch.Sheet[x.Row, lane]);
                    trajectory.Errors[k] = Array.ConvertAll(flow.Errors, e => batch.Sheet[e.Row, lane]);
                    trajectory.Misses[k] = batch[lane].Final;
                    inside[lane] += batch[lane].LeftEnvelope ? 0 : 1;
                }
            }

            return traced.Zip(inside, (trajectory, count) => trajectory with { TimesInEnvelope = count }).ToArray();
        });
}
