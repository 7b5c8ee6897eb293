namespace Obsynth.Bounding;

/// <summary>How far to tighten the ceiling, and where.</summary>
public sealed record BoundSettings
{
    /// <summary>
    /// Stop once the ceiling is at most this many times the best share. It must be above 1. Where null, the search aims
    /// at 1.2, and gives up after the work of a few minutes on one core.
    /// </summary>
    public double? Gap { get; init; }

    /// <summary>Where finished cells are kept, so that a later run resumes. Nothing is saved where null.</summary>
    public string? Folder { get; init; }

    /// <summary>
    /// The cluster to use, all of whose nodes must see <see cref="Folder"/>. The local cores where null.
    /// </summary>
    public SlurmSettings? Slurm { get; init; }

    /// <summary>The small budget that a design spends.</summary>
    internal static BoundSettings Brief { get; } = new() { Work = 3_000_000_000, IsQuiet = true };

    /// <summary>The work allowed, in about nanoseconds of one core. Where null, it follows from the gap.</summary>
    internal long? Work { get; init; }

    /// <summary>Whether falling short of the gap goes without a warning.</summary>
    internal bool IsQuiet { get; init; }
}

/// <summary>How to run cells as Slurm job arrays.</summary>
/// <param name="Worker">
/// A command line that works on every node. It is given two more arguments, a batch file and a task's index, and must
/// pass them to <see cref="CellWorker.Run"/> with the same design.
/// </param>
public sealed record SlurmSettings(IReadOnlyList<string> Worker)
{
    /// <summary>Passed to <c>sbatch</c> as they are, such as <c>--partition=short</c>.</summary>
    public IReadOnlyList<string> Options { get; init; } = [];

    /// <summary>The most tasks to run at once; as many as Slurm likes where null.</summary>
    public int? MostTasks { get; init; }

    /// <summary>About how long a task should keep one core busy, so that it is worth its start-up.</summary>
    public TimeSpan TaskLength { get; init; } = TimeSpan.FromSeconds(20);
}
