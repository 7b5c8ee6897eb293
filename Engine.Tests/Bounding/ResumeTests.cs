using System.Diagnostics;
using Obsynth.Bounding;
using Obsynth.Model;
using Obsynth.Tests.Simulation;

namespace Obsynth.Tests.Bounding;

public sealed class ResumeTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_run_that_is_killed_and_resumed_prints_what_an_undisturbed_one_does()
    {
        string[] command = ["bound", Repository.Example("predator-prey"), "--gap", "1.5", "--json"];
        string[] saving = [.. command, "--out", scratch.Root];
        var killed = Outside.Run(new ProcessStartInfo("dotnet", [Outside.Tool, .. saving]), meanwhile: process =>
        {
            while (Saved(scratch["cells"]).Count < 3 && !process.WaitForExit(10))
            {
            }

            process.Kill();
        });
        var before = Saved(scratch["cells"]);

        Assert.Empty(killed.Output);
        Assert.Equal(Commands.Run(command).Expect(), Commands.Run(saving).Expect());
        Assert.Subset(Saved(scratch["cells"]), before);
        Assert.InRange(before.Count, 3, Saved(scratch["cells"]).Count - 1);
    }

    [Fact]
    public void A_smaller_gap_goes_on_from_the_saved_cells()
    {
        Bound(1.3, scratch.Root);
        var before = Saved(scratch.Root);

        Assert.Equal(Bound(1.05, folder: null), Bound(1.05, scratch.Root));
        Assert.NotEmpty(before);
        Assert.ProperSubset(Saved(scratch.Root), before);
    }

    [Fact]
    public void Damaged_cells_are_computed_again()
    {
        var undisturbed = Bound(1.05, scratch.Root);
        foreach (var (k, path) in Directory.GetFiles(scratch.Root, "cell-*").Index())
        {
            var text = File.ReadAllText(path);
            string[] damaged = [text.Replace("\"ceiling\":0.", "\"ceiling\":0.0", StringComparison.Ordinal), text[..40],
                "{}"];
            File.WriteAllText(path, damaged[k % damaged.Length]);
        }

        Assert.Equal(undisturbed, Bound(1.05, scratch.Root));
    }

    [Fact]
    public void The_folder_of_another_design_is_refused_and_left_alone()
    {
        Bound(1.3, scratch.Root);
        var before = Saved(scratch.Root);

        var failure = Assert.Throws<DesignException>(() => CellFolder.Claim(scratch.Root, Examples.Load("duffing")));
        Assert.Contains("another design", failure.Message, StringComparison.Ordinal);
        Assert.Equal(before, Saved(scratch.Root));
    }

    [Theory]
    [MemberData(nameof(Examples.All), MemberType = typeof(Examples))]
    public void A_task_accepts_the_printed_copy_of_its_design_and_no_other_design(string name)
    {
        var design = Examples.Load(name);
        var batch = CellFolder.Claim(scratch.Root, design)
            .Write(new JobBatch(new(0, [], 1, 1, 1), [[]], JobBatch.Probe(design)));
        var longer = Examples.Parse(design.ToString().Replace("horizon ", "horizon 1.01*", StringComparison.Ordinal));

        CellWorker.Run(Examples.Parse(design.ToString()), batch, 0);
        Assert.Throws<DesignException>(() => CellWorker.Run(longer, batch, 0));
    }

    /// <summary>The cells' ceilings for a design that takes a few rounds, and next to no time.</summary>
    internal static double[] Bound(double gap, string? folder, SlurmSettings? slurm = null) =>
        CeilingTests.Ceilings(CeilingTests.Bound(
            new(Examples.Load("drive-filter")),
            Known.Best["drive-filter"].Gain,
            new() { Gap = gap, Folder = folder, Slurm = slurm }));

    private static HashSet<(string, DateTime)> Saved(string folder) => Directory.Exists(folder)
        ? [.. Directory.GetFiles(folder, "cell-*").Select(path => (path, File.GetLastWriteTimeUtc(path)))]
        : [];
}
