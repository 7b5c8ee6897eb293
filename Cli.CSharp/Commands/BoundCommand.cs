using System.CommandLine;
using System.Runtime.InteropServices;
using Obsynth.Bounding;
using Obsynth.Synthesis;

namespace Obsynth.Cli;

internal static class BoundCommand
{
    private static readonly Option<string> Gap =
        Flags.Value("--gap", "R", "Stop once the ceiling is at most R times the best share");

    private static readonly Option<string> Executor =
        Flags.Value("--executor", "local|slurm", "Where cells run; slurm needs an --out that every node sees");

    private static readonly Option<string> Partition = Flags.Value("--partition", "NAME", "Slurm's partition");
    private static readonly Option<string> Account = Flags.Value("--account", "NAME", "Slurm's account");
    private static readonly Option<string> MaxTasks = Flags.Value("--max-tasks", "N", "The most Slurm tasks at once");

    private static readonly Option<string[]> SlurmOption = new("--slurm-option")
    {
        HelpName = "OPTION",
        Description = "Passed to sbatch as it is: --slurm-option=--time=30; may be repeated",
    };

    private enum Place
    {
        Local,
        Slurm,
    }

    public static Verb Verb { get; } = new(
        "bound",
        "Tighten the ceiling on what any gain could achieve; with --out, the same command resumes",
        Run,
        [Flags.File],
        [Gap, Flags.Out, Executor, Partition, Account, MaxTasks, SlurmOption, .. Flags.Work]);

    private static ExitCode Run(Call call)
    {
        var (design, settings) = (call.Design, call.Settings);
        var bound = new BoundSettings { Gap = call.Number(Gap, above: 1), Slurm = Cluster(call) };
        if (call.Folder(Flags.Out) is { } folder)
        {
            var cells = Call.Writable(folder.PathOf("cells"), path => CellFolder.Claim(path, design));
            bound = bound with { Folder = cells.Path };
            if (bound.Slurm is { } slurm)
            {
                // The nodes may not see the user's file, and it may be edited while the job runs.
                var copy = cells.Write("design.obs", design.ToString());
                bound = bound with { Slurm = slurm with { Worker = [.. slurm.Worker, copy] } };
            }
        }

        return Job.Run(call, (bars, token) => Synthesizer.Bound(design, bound, settings, bars, token), Job.OfSearch);
    }

    private static SlurmSettings? Cluster(Call call)
    {
        var named = ((Option<string>[])[Partition, Account]).Where(option => call[option] is not null);
        string[] options = [.. named.Select(option => $"{option.Name}={call[option]}"), .. call[SlurmOption]];
        var mostTasks = call.Whole(MaxTasks, least: 1);
        if (call.Choice<Place>(Executor) != Place.Slurm)
        {
            return options is [] && mostTasks is null
                ? null
                : throw new UsageException("obsynth", "a local run takes no Slurm options", "add --executor slurm");
        }

        if (call[Flags.Out] is null)
        {
            throw new UsageException(
                Executor.Name,
                "Slurm needs a folder to share with its tasks",
                "add --out DIR with a folder that every node sees");
        }

        var dotnet = Path.GetFullPath(Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet"));
        string[] worker = [dotnet, typeof(Tool).Assembly.Location, BoundTaskCommand.Verb.Name];
        return new(worker) { Options = options, MostTasks = mostTasks };
    }
}
