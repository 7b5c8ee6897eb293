namespace Obsynth.Solvers;

internal static class Deadline
{
    /// <summary>A source that is cancelled with the token, or when the time is up.</summary>
    public static CancellationTokenSource After(TimeSpan? limit, CancellationToken token)
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(token);
        if (limit <= TimeSpan.Zero)
        {
            source.Cancel();
        }
        else if (limit is { TotalMilliseconds: < int.MaxValue } time)
        {
            source.CancelAfter(time);
        }

        return source;
    }
}
