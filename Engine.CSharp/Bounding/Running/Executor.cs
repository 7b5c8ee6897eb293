using Obsynth.Model;

namespace Obsynth.Bounding;

/// <summary>
/// Gets the results of a round's jobs: from the folder where they are saved, or else by running them.
/// </summary>
internal sealed class Executor
{
    private readonly Problem problem;
    private readonly CellFolder? folder;
    private readonly SlurmArrays? slurm;

    /// <exception cref="DesignException">The folder is another design's, or a cluster has none.</exception>
    public Executor(Problem problem, BoundSettings settings)
    {
        this.problem = problem;
        folder = settings.Folder is { } path ? CellFolder.Claim(path, problem.Simulator.Design) : null;
        slurm = settings.Slurm is null ? null : new(
            settings.Slurm,
            problem.Simulator.Design,
            folder ?? throw new DesignException(
                "a run on Slurm needs a folder that all nodes share", "give one with --out"));
    }

    /// <summary>Runs jobs on the local cores, and saves each as it ends. One that is cancelled has no result.</summary>
    public static JobResult?[] RunHere(
        Problem problem, CellFolder? folder, Round round, IReadOnlyList<Cell> cells, CancellationToken cancellation)
    {
        var parallel =
            new ParallelOptions { MaxDegreeOfParallelism = problem.Simulator.Parallel.MaxDegreeOfParallelism };
        var shelf = folder?.For(round);
        return InParallel.Map(cells, parallel, cell =>
        {
            try
            {
                if (shelf?.Load(cell) is not { } result)
                {
                    cancellation.ThrowIfCancellationRequested();
                    result = CellJob.Run(problem, round, cell, cancellation);
                    shelf?.Save(cell, result);
                }

                return result;
            }
            catch (OperationCanceledException)
            {
                return null;
            }
        });
    }

    /// <summary>A result for each cell. Some are missing only after cancellation.</summary>
    /// <exception cref="ClusterException">Slurm is missing, refuses the jobs, or keeps losing them.</exception>
    public JobResult?[] Run(Round round, IReadOnlyList<Cell> cells, CancellationToken cancellation) =>
        slurm?.Run(round, cells, cancellation) ?? RunHere(problem, folder, round, cells, cancellation);
}
