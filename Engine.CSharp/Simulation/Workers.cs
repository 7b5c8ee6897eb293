using System.Runtime.ExceptionServices;

namespace Obsynth.Simulation;

/// <summary>Spreads independent jobs over threads.</summary>
internal static class Workers
{
    /// <summary>The results in order. A job's exception comes out as it would on one thread.</summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> jobs, ParallelOptions parallel, Func<T, TResult> work)
    {
        var results = new TResult[jobs.Count];
        if (jobs.Count == 1 || parallel.MaxDegreeOfParallelism == 1)
        {
            for (var i = 0; i < jobs.Count; i++)
            {
                parallel.CancellationToken.ThrowIfCancellationRequested();
                results[i] = work(jobs[i]);
            }

            return results;
        }

        try
        {
            Parallel.For(0, jobs.Count, parallel, i => results[i] = work(jobs[i]));
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        return results;
    }
}
