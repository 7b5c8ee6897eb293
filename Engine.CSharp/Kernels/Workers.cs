using System.Runtime.ExceptionServices;

namespace Obsynth.Kernels;

/// <summary>
/// The threads of one solve. Loops may nest: an idle thread takes a task from the newest open loop, so small
/// independent tasks fill the serial gaps of a large one, and no more threads run than were asked for.
/// </summary>
/// <remarks>
/// Tasks write to separate memory and are never summed in order of arrival, so results repeat exactly.
/// </remarks>
internal sealed class Workers : IDisposable
{
    /// <summary>Work below this many flops is quicker done than handed over.</summary>
    public const double WorthSharing = 2e6;

    private const int SpinsBeforeSleep = 2000;

    private readonly List<Loop> open = [];
    private readonly CancellationToken cancellation;
    private volatile int changes;
    private volatile bool disposed;
    private int sleepers, started;
    private long opened;

    public Workers(int threads, TileKernel? kernel = null, CancellationToken cancellation = default) =>
        (Count, Kernel, this.cancellation) = (threads, kernel ?? TileKernel.Widest, cancellation);

    /// <summary>The calling thread alone. Any number of threads may use it at once.</summary>
    public static Workers Serial { get; } = new(1);

    public int Count { get; }

    public TileKernel Kernel { get; }

    public void ThrowIfCancelled() => cancellation.ThrowIfCancellationRequested();

    public bool Shares(double flops) => Count > 1 && flops >= WorthSharing;

    public void ForEach<T>(IReadOnlyList<T> items, Action<T> task) => For(items.Count, i => task(items[i]));

    /// <summary>Runs the tasks, starting them in order, and returns when all have ended.</summary>
    public void For(int count, Action<int> task, double flops = WorthSharing)
    {
        if (count < 2 || !Shares(flops))
        {
            for (var i = 0; i < count; i++)
            {
                ThrowIfCancelled();
                task(i);
            }

            return;
        }

        var loop = new Loop(count, task, Interlocked.Increment(ref opened));
        lock (open)
        {
            // Threads start only when there are tasks for them, since most solves of a proof are too small to share.
            for (; started < Count - 1; started++)
            {
                new Thread(() => Help(null)) { IsBackground = true, Name = "Obsynth kernel" }.Start();
            }

            open.Add(loop);
            Announce();
        }

        Help(loop);
        loop.Failure?.Throw();
    }

    public void Dispose()
    {
        lock (open)
        {
            disposed = true;
            Announce();
        }
    }

    private void Help(Loop? own)
    {
        while (true)
        {
            var seen = changes;
            if (own is null ? disposed : Volatile.Read(ref own.Unfinished) == 0)
            {
                return;
            }

            if (Take(own, out var index) is { } loop)
            {
                Run(loop, index);
            }
            else
            {
                AwaitChange(seen);
            }
        }
    }

    // The owner of a loop finishes its own tasks first, and never takes one from an older loop, which may be long.
    private Loop? Take(Loop? own, out int index)
    {
        lock (open)
        {
            var loop = own is not null && own.Next < own.Count ? own : open.Count > 0 ? open[^1] : null;
            if (loop is null || loop.Number < own?.Number)
            {
                index = 0;
                return null;
            }

            index = loop.Next++;
            if (loop.Next == loop.Count)
            {
                open.Remove(loop);
            }

            return loop;
        }
    }

    private void Run(Loop loop, int index)
    {
        try
        {
            if (loop.Failure is null)
            {
                ThrowIfCancelled();
                loop.Task(index);
            }
        }
        catch (Exception failure)
        {
            loop.Failure = ExceptionDispatchInfo.Capture(failure);
        }

        if (Interlocked.Decrement(ref loop.Unfinished) == 0)
        {
            lock (open)
            {
                Announce();
            }
        }
    }

    private void AwaitChange(int seen)
    {
        for (var spin = 0; spin < SpinsBeforeSleep && changes == seen; spin++)
        {
            Thread.SpinWait(2);
        }

        lock (open)
        {
            if (changes == seen)
            {
                sleepers++;
                Monitor.Wait(open);
                sleepers--;
            }
        }
    }

    private void Announce()
    {
        changes++;
        if (sleepers > 0)
        {
            Monitor.PulseAll(open);
        }
    }

    private sealed class Loop(int count, Action<int> task, long number)
    {
        public int Next;
        public int Unfinished = count;
        public volatile ExceptionDispatchInfo? Failure;

        public int Count { get; } = count;

        public Action<int> Task => task;

        public long Number => number;
    }
}
