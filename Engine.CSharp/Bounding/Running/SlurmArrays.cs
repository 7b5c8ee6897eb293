using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Obsynth.Model;

namespace Obsynth.Bounding;

/// <summary>
/// The cluster is missing, refuses the jobs, or keeps losing them. The cells that were finished are saved.
/// </summary>
public sealed class ClusterException(string message) : Exception(message);

/// <summary>
/// Runs a round's jobs as a Slurm job array, and again for those that are lost. A job's file is the only record that it
/// was done: the queue only says when to stop waiting.
/// </summary>
internal sealed class SlurmArrays(SlurmSettings settings, Design design, CellFolder folder)
{
    // Slurm's default limit on an array is 1001.
    private const int MostTasks = 1000, MostFruitless = 5, MostSilences = 30;

    // Paths and the worker's command come as arguments, so no shell ever reads the user's text.
    private const string Script = """
        #!/bin/sh
        batch=$1
        shift
        exec "$@" "$batch" "$SLURM_ARRAY_TASK_ID" >>"$batch.$SLURM_ARRAY_TASK_ID.log" 2>&1

        """;

    /// <summary>A result for each cell. Some are missing only after cancellation.</summary>
    /// <exception cref="ClusterException">Slurm is missing, refuses the jobs, or keeps losing them.</exception>
    public JobResult?[] Run(Round round, IReadOnlyList<Cell> cells, CancellationToken cancellation)
    {
        var (shelf, results) = (folder.For(round), new JobResult?[cells.Count]);
        Cell[] Missing() => [.. cells.Where((cell, i) => (results[i] ??= shelf.Load(cell)) is null)];

        var (missing, fruitless) = (Missing(), 0);
        while (missing.Length > 0 && !cancellation.IsCancellationRequested)
        {
            var log = RunArray(round, missing, () => Missing().Length == 0, cancellation);
            (var before, missing) = (missing.Length, Missing());
            fruitless = missing.Length < before ? 0 : fruitless + 1;
            if (fruitless == MostFruitless && !cancellation.IsCancellationRequested)
            {
                throw new ClusterException(
                    $"{MostFruitless} Slurm job arrays in a row ended without finishing a cell. Check that the nodes "
                    + $"see '{folder.Path}' and the tool, and that the limits on time and memory suffice.{log}");
            }
        }

        return results;
    }

    private static (bool Succeeded, string Text) Call(string program, IEnumerable<string> arguments)
    {
        var start =
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // Such defaults would hide our jobs from us, or make the command ask a question.
        foreach (var name in start.Environment.Keys.Where(name =>
            name.Split('_')[0] is "SQUEUE" or "SCANCEL" || name == "SBATCH_WAIT").ToList())
        {
            start.Environment.Remove(name);
        }

        try
        {
            using var process = Process.Start(start)!;
            var (error, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
            process.WaitForExit();
            return process.ExitCode == 0 ? (true, output.Trim()) : (false, error.Result.Trim());
        }
        catch (Win32Exception)
        {
            throw new ClusterException(
                $"{program} is not on PATH. Run on a login node of the cluster, or use the local executor");
        }
    }

    /// <summary>Polls, ever less often, until the jobs are done or the array has left the queue.</summary>
    private static void Await(string[] ours, Func<bool> isDone, CancellationToken cancellation)
    {
        var (waited, silences) = (Stopwatch.StartNew(), 0);
        bool Pause() => !cancellation.WaitHandle.WaitOne((int)Math.Clamp(waited.ElapsedMilliseconds / 8, 500, 30_000));
        while (Pause() && !isDone())
        {
            var (answered, text) = Call("squeue", ["--noheader", "--all", "--format=%i", .. ours]);
            silences = answered ? 0 : silences + 1;
            if (silences == MostSilences)
            {
                throw new ClusterException($"squeue keeps failing: {text}");
            }

            if (answered && text.Length == 0)
            {
                // A shared file system may show the last files a little later.
                Pause();
                return;
            }
        }
    }

    /// <summary>Submits one array and sees it end. Gives what its tasks printed last.</summary>
    private string RunArray(Round round, Cell[] cells, Func<bool> isDone, CancellationToken cancellation)
    {
        var worthwhile = cells.Length * (double)round.Allowance / Math.Max(1, settings.TaskLength.TotalNanoseconds);
        var tasks = (int)Math.Clamp(worthwhile, 1, Math.Min(cells.Length, MostTasks));

        // Cells are dealt in turn, since those that come first are the hardest.
        Cell[][] dealt = [.. cells.Index().GroupBy(c => c.Index % tasks, c => c.Item).Select(task => task.ToArray())];
        var batch = folder.Write(new JobBatch(round, dealt, JobBatch.Probe(design)));

        // No other job has this name. Unlike an id, it is known even if sbatch is interrupted before it answers.
        var name = $"obsynth-{Guid.NewGuid():N}";
        var array = string.Create(CultureInfo.InvariantCulture, $"--array=0-{tasks - 1}%{settings.MostTasks ?? tasks}");
        try
        {
            var (accepted, text) = Call("sbatch", [
                "--output=/dev/null", .. settings.Options, "--parsable", $"--job-name={name}", array,
                folder.Write("task.sh", Script.ReplaceLineEndings("\n")), batch, .. settings.Worker]);
            if (!accepted && !cancellation.IsCancellationRequested)
            {
                throw new ClusterException($"sbatch refused the jobs: {text}");
            }

            string[] ours = accepted && text.Split('\n')[^1].Split(';') is [_, var cluster]
                ? [$"--name={name}", $"--clusters={cluster}"]
                : [$"--name={name}"];
            try
            {
                Await(ours, isDone, cancellation);
            }
            finally
            {
                // Once all jobs are done, a task that still runs is about to end by itself.
                Call("scancel", isDone() ? [.. ours, "--state=PENDING"] : ours);
            }

            var said = Logs(batch).SelectMany(File.ReadLines).FirstOrDefault(line => line.Length > 0);
            return said is null ? "" : $" A task said: {said}";
        }
        finally
        {
            Array.ForEach([batch, .. Logs(batch)], File.Delete);
        }
    }

    private string[] Logs(string batch) => Directory.GetFiles(folder.Path, Path.GetFileName(batch) + ".*.log");
}
