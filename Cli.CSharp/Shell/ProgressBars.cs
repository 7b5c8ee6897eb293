using Obsynth.Synthesis;
using Spectre.Console;

namespace Obsynth.Cli;

/// <summary>A bar for each stage of a job, on standard error. The bars vanish when the job ends.</summary>
internal sealed class ProgressBars(ProgressContext context) : IProgress<JobProgress>
{
    private readonly Lock gate = new();
    private (string Stage, ProgressTask Bar)? current;

    public static Result Around(Func<IProgress<JobProgress>, Result> job) => NewConsole()
        .Progress()
        .AutoClear(true)
        .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
        .Start(context => job(new ProgressBars(context)));

    /// <summary>Shows a spinner during work that does not tell how far it has come.</summary>
    public static T While<T>(string stage, Func<T> work) =>
        NewConsole().Status().Spinner(Spinner.Known.Line).Start(Markup.Escape(stage), _ => work());

    public void Report(JobProgress value)
    {
        lock (gate)
        {
            if (current?.Stage != value.Stage)
            {
                current?.Bar.Value(1).StopTask();
                current = (value.Stage, context.AddTask(Markup.Escape(value.Stage), maxValue: 1));
            }

            current.Value.Bar.Value = value.Fraction;
        }
    }

    private static IAnsiConsole NewConsole() =>
        AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
}
