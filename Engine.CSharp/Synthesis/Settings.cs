using Obsynth.Solvers;

namespace Obsynth.Synthesis;

/// <summary>How a job is done. The defaults suit most designs.</summary>
public sealed record Settings
{
    /// <summary>Chooses the samples. One design and seed always give one result, unless the job is cut short.</summary>
    public int Seed { get; init; }

    /// <summary>The most threads to use; all cores where null. It changes no result.</summary>
    public int? Threads { get; init; }

    /// <summary>The solver of the semidefinite programmes.</summary>
    public SolverKind Solver { get; init; }

    /// <summary>Whether <see cref="Synthesizer.Design"/> proves what its gain achieves.</summary>
    public bool Prove { get; init; } = true;

    /// <summary>When to stop with the best result so far; never, where null.</summary>
    public TimeSpan? TimeLimit { get; init; }
}
