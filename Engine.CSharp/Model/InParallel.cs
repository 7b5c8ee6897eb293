using System.Runtime.ExceptionServices;

namespace Obsynth.Model;

/// <summary>Runs independent jobs side by side, with the outcome of running them in order.</summary>
internal static class InParallel
{
    /// <summary>The results in order. Where jobs fail, the first one's exception is thrown.</summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, ParallelOptions parallel, Func<T, TResult> job) =>
        Map(items, job, parallel.MaxDegreeOfParallelism, parallel.CancellationToken);

    /// <inheritdoc cref="Map{T, TResult}(IReadOnlyList{T}, ParallelOptions, Func{T, TResult})"/>
    public static TResult[] Map<T, TResult>(
        IReadOnlyList<T> items, Func<T, TResult> job, int threads, CancellationToken cancellation)
    {
        var results = new TResult[items.Count];
        var failures = new ExceptionDispatchInfo?[items.Count];
        var next = -1;

        // One job a turn lets the loop hand its threads back now and then, so that timers still fire.
        Parallel.For(0, items.Count, new() { MaxDegreeOfParallelism = threads }, _ =>
        {
            if (Interlocked.Increment(ref next) is var i && i >= items.Count)
            {
                return;
            }

            try
            {
                cancellation.ThrowIfCancellationRequested();
                results[i] = job(items[i]);
            }
            catch (Exception exception)
            {
                failures[i] = ExceptionDispatchInfo.Capture(exception);
                Interlocked.Exchange(ref next, items.Count);
            }
        });
        Array.Find(failures, failure => failure is not null)?.Throw();
        return results;
    }
}
