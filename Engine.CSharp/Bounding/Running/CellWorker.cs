using System.Globalization;
using Obsynth.Model;
using Obsynth.Simulation;

namespace Obsynth.Bounding;

/// <summary>What one task of a Slurm job array does. See <see cref="SlurmSettings.Worker"/>.</summary>
public static class CellWorker
{
    /// <summary>Runs those of the task's jobs that are not yet done, and saves them beside the batch file.</summary>
    /// <exception cref="DesignException">The batch is another design's, or has no such task.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled. The finished jobs are saved.</exception>
    public static void Run(Design design, string batchFile, int index, CancellationToken cancellation = default)
    {
        var (batch, folder) = CellFolder.OpenBatch(batchFile);
        var round = batch.IsFor(design) ? batch.Round : throw new DesignException("the batch is another design's");
        var cells = batch.Tasks.ElementAtOrDefault(index)
            ?? throw new DesignException($"the batch has no task {index}");

        // A node may have many more cores than the task was given.
        var given = Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK");
        var threads = int.TryParse(given, CultureInfo.InvariantCulture, out var count) ? count : 1;
        var problem = new Problem(new Simulator(design, round.Seed, threads, null, cancellation));
        Executor.RunHere(problem, folder, round, cells, cancellation);
        cancellation.ThrowIfCancellationRequested();
    }
}
