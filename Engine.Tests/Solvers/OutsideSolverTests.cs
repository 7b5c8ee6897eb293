using System.Diagnostics;
using System.Globalization;
using System.Runtime.Versioning;
using Obsynth.Solvers;
using Obsynth.Solvers.External;
using Obsynth.Synthesis;
using static Obsynth.Tests.Sos.KnownPrograms;

namespace Obsynth.Tests.Solvers;

/// <summary>How other programs are run and ended. A script that only waits stands in for a long solve.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class OutsideSolverTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [TheoryNeeding("sh", "sleep")]
    [InlineData(true)]
    [InlineData(false)]
    public void A_stop_ends_the_program_and_removes_its_private_folder(bool byTimeLimit)
    {
        using var stop = new CancellationTokenSource();
        var (solver, mode) = (new Csdp { Path = Waiting() }, UnixFileMode.None);
        var progress = new Relay<SolverProgress>(_ =>
        {
            mode = File.GetUnixFileMode(Noted().Folder);
            stop.CancelAfter(byTimeLimit ? Timeout.Infinite : 0);
        });
        var settings = new SolverSettings { TimeLimit = byTimeLimit ? TimeSpan.FromSeconds(5) : null };
        SdpSolution Solve() => solver.Solve(Camel().Reduce(true), settings, progress, stop.Token);

        if (byTimeLimit)
        {
            Assert.Equal(SolverStatus.Limit, Solve().Status);
        }
        else
        {
            Assert.Throws<OperationCanceledException>(Solve);
        }

        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute, mode);
        Assert.False(Directory.Exists(Noted().Folder));
        Assert.False(IsRunning(Noted().Id));
    }

    [FactNeeding("sh", "sleep", "setpriv")]
    public void The_program_does_not_outlive_the_tool_even_if_that_is_killed()
    {
        Waiting();
        var start = new ProcessStartInfo(
            "dotnet", [Outside.Tool, "outer", Repository.Example("paper-linear"), "--degree", "2", "--solver", "csdp"]);
        start.Environment["PATH"] = $"{scratch.Root}{Path.PathSeparator}{start.Environment["PATH"]}";
        start.Environment["TMPDIR"] = scratch.Root;

        Outside.Run(start, meanwhile: tool =>
        {
            Assert.True(SpinWait.SpinUntil(() => File.Exists(scratch["noted"]), TimeSpan.FromMinutes(2)));
            Assert.True(IsRunning(Noted().Id));
            tool.Kill(entireProcessTree: false);
        });

        Assert.True(SpinWait.SpinUntil(() => !IsRunning(Noted().Id), TimeSpan.FromSeconds(30)));
    }

    [FactNeeding("sh")]
    public void A_program_that_crashes_is_a_failed_solve_that_says_so()
    {
        var solution = new Csdp { Path = Script("exit 201") }.Solve(Camel().Reduce(true), new(), null, default);

        Assert.Equal((SolverStatus.Failed, null), (solution.Status, solution.Point));
        Assert.Contains("csdp ended with code 201", solution.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_that_is_no_program_is_a_missing_solver() => Assert.Throws<SolverUnavailableException>(
        () => new Sdpa { Path = scratch.Write("sdpa", "") }.Solve(Camel().Reduce(true), new(), null, default));

    [Theory]
    [InlineData(false, "is missing")]
    [InlineData(true, "is not MOSEK's")]
    public void Without_its_assembly_MOSEK_says_how_to_get_it(bool exists, string cause)
    {
        scratch.Write(exists ? "mosekdotnet.dll" : "other.dll", "text");
        var settings = new SolverSettings { Solver = SolverKind.Mosek, MosekFolder = scratch.Root };

        var message = Assert.Throws<SolverUnavailableException>(() => Camel().Solve(settings)).Message;

        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.Contains("OBSYNTH_MOSEK", message, StringComparison.Ordinal);
    }

    [Fact]
    public void Without_a_licence_MOSEK_says_how_to_get_one()
    {
        mosek.fusion.Model.LacksLicence.Value = true;

        var failure = Assert.Throws<SolverUnavailableException>(
            () => Camel().Solve(WithAttribute.Settings(SolverKind.Mosek)));

        Assert.Contains("mosek.lic", failure.Message, StringComparison.Ordinal);
    }

    // A process that has ended, but that nobody has yet waited for, is listed with no memory.
    private static bool IsRunning(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return process.WorkingSet64 > 0;
        }
        catch (Exception failure) when (failure is ArgumentException or InvalidOperationException)
        {
            return false;
        }
    }

    private string Waiting() => Script(
        $"echo $$ > '{scratch["note"]}'; pwd >> '{scratch["note"]}'; mv '{scratch["note"]}' '{scratch["noted"]}'\n"
        + "echo 'Iter:  1 Ap: 1'; exec sleep 300");

    private (int Id, string Folder) Noted() => File.ReadAllLines(scratch["noted"]) is var lines
        ? (int.Parse(lines[0], CultureInfo.InvariantCulture), lines[1])
        : default;

    private string Script(string body)
    {
        File.SetUnixFileMode(
            scratch.Write("csdp", $"#!/bin/sh\n{body}\n"), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        return scratch["csdp"];
    }
}
