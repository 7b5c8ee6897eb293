using System.Diagnostics;
using Obsynth.Bounding;

namespace Obsynth.Tests.Bounding;

/// <summary>A fact that is skipped, visibly, unless the private cluster of .ci/with-slurm is up.</summary>
public sealed class ClusterFactAttribute : FactAttribute
{
    public ClusterFactAttribute() => Skip = Environment.GetEnvironmentVariable("OBSYNTH_TEST_CLUSTER") is null
        ? "Run the tests under .ci/with-slurm."
        : null;
}

public sealed class SlurmTests : IDisposable
{
    private static readonly string Design = Repository.Example("drive-filter");
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [ClusterFact]
    public void The_command_gives_the_local_result_through_a_path_with_quotes_and_signs()
    {
        var folder = scratch["it's \"100%j\" $(touch injected); `x`"];
        string[] command = ["bound", Design, "--gap", "1.3", "--json"];
        var onSlurm = Commands.Run(
            [.. command, "--out", folder, "--executor", "slurm", "--partition", "main", "--slurm-option=--time=5"]);

        Assert.Equal(Commands.Run(command).Expect(), onSlurm.Expect());
        Assert.NotEmpty(Directory.GetFiles(Path.Join(folder, "cells"), "cell-*"));
        Assert.Empty(Directory.GetFiles(Path.Join(folder, "cells"), "batch-*"));
        Assert.Equal([folder], Directory.GetFileSystemEntries(scratch.Root));
    }

    [ClusterFact]
    public void Tasks_that_are_cancelled_midway_or_run_twice_change_nothing()
    {
        // Of the tasks with index 1, the first is cancelled while its worker runs. The next runs two workers at once.
        var unruly = scratch.Write("unruly.sh", """
            here=$(dirname "$0")
            if [ "$SLURM_ARRAY_TASK_ID" = 1 ] && mkdir "$here/cancelled"; then
              "$@" &
              scancel "${SLURM_ARRAY_JOB_ID}_1"
              wait
            elif [ -d "$here/cancelled" ] && mkdir "$here/doubled"; then
              "$@" &
              "$@"
              wait
            else
              exec "$@"
            fi
            """);
        var slurm = new SlurmSettings(["sh", unruly, "dotnet", Outside.Tool, "bound-task", Design])
        {
            TaskLength = TimeSpan.FromSeconds(0.1),
        };

        Assert.Equal(ResumeTests.Bound(1.05, folder: null), ResumeTests.Bound(1.05, scratch["cells"], slurm));
        Assert.True(Directory.Exists(scratch["cancelled"]) && Directory.Exists(scratch["doubled"]));
    }

    [ClusterFact]
    public void An_interruption_cancels_our_jobs_and_no_others()
    {
        string[] Queue() => Outside.Run(scratch.Root, "squeue", "--noheader", "--states=PENDING", "--format=%j")
            .Expect().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var bystander = Outside.Run(
            scratch.Root, "sbatch", "--parsable", "--hold", "--job-name=obsynth-bystander", "--wrap=true").Expect();
        string[] command =
            ["bound", Design, "--json", "--out", scratch.Root, "--executor", "slurm", "--slurm-option=--hold"];

        // A shell ignores the signal for what it runs in the background, and children inherit that.
        var start = new ProcessStartInfo("env", ["--default-signal=INT", "dotnet", Outside.Tool, .. command]);
        var ending = Outside.Run(start, meanwhile: process =>
        {
            while (Queue().Length < 2 && !process.WaitForExit(200))
            {
            }

            Outside.Run(scratch.Root, "sh", "-c", $"kill -INT {process.Id}").Expect();
        });
        var left = Queue();
        Outside.Run(scratch.Root, "scancel", bystander.Trim()).Expect();

        Assert.Equal(["obsynth-bystander"], left);
        Assert.Contains("interrupted", ending.Json(130).WarningCodes());
    }

    [ClusterFact]
    public void A_refusal_is_passed_on_in_Slurms_words()
    {
        var slurm = new SlurmSettings(["true"]) { Options = ["--partition=absent"] };
        var failure = Assert.Throws<ClusterException>(() => ResumeTests.Bound(1.3, scratch.Root, slurm));

        Assert.Contains("invalid partition", failure.Message, StringComparison.OrdinalIgnoreCase);
    }

    [ClusterFact]
    public void Tasks_that_keep_failing_end_the_run_with_what_they_said()
    {
        var slurm = new SlurmSettings(["sh", "-c", "echo no runtime on this node; exit 1"]);
        var failure = Assert.Throws<ClusterException>(() => ResumeTests.Bound(1.3, scratch.Root, slurm));

        Assert.Contains("no runtime on this node", failure.Message, StringComparison.Ordinal);
    }
}
