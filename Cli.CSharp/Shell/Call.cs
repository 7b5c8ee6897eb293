using System.CommandLine;
using System.Globalization;
using Obsynth.Dsl;
using Obsynth.Model;
using Obsynth.Output;
using Obsynth.Solvers;
using Obsynth.Synthesis;

namespace Obsynth.Cli;

/// <summary>One use of a command: its arguments, read and checked on demand.</summary>
internal sealed class Call(ParseResult parsed, Terminal terminal)
{
    public Terminal Terminal => terminal;

    /// <summary>The file that a message is about, where it names no other.</summary>
    public string Source => parsed.GetResult(Flags.File) is null ? "obsynth" : InputFile.NameOf(this[Flags.File]);

    public Design Design => field ??= Load();

    public Gain Gain =>
        field ??= new(Design.Plant, NumberList.Parse(Flags.Gain.Name, this[Flags.Gain]!, Design.Plant.GainEntries));

    public IReadOnlyList<double[]> Slices =>
        [.. this[Flags.Slice].Select(text => NumberList.Parse(Flags.Slice.Name, text, Design.Plant.Errors))];

    public Settings Settings => new()
    {
        Seed = Whole(Flags.Seed, least: 0) ?? 0,
        Threads = Whole(Flags.Threads, least: 1),
        Solver = Choice<SolverKind>(Flags.Solver) ?? SolverKind.Embedded,

        // A timer cannot count much past 49 days.
        TimeLimit = Number(Flags.TimeLimit, above: 0) is < 4e6 and var seconds ? TimeSpan.FromSeconds(seconds) : null,
    };

    /// <summary>The command line, quoted for a POSIX shell.</summary>
    public string CommandLine => string.Join(' ', parsed.Tokens.Select(token => Quote(token.Value)).Prepend("obsynth"));

    public string this[Argument<string> argument] => parsed.GetRequiredValue(argument);

    public string? this[Option<string> option] => parsed.GetValue(option);

    public bool this[Option<bool> option] => parsed.GetValue(option);

    public IReadOnlyList<string> this[Option<string[]> option] => parsed.GetValue(option) ?? [];

    public static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || "-_=+.,/:".Contains(c))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>Opens a place for output, and blames the command line if that fails.</summary>
    public static T Writable<T>(string path, Func<string, T> open)
    {
        try
        {
            return open(path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = e switch
            {
                UnauthorizedAccessException => "permission is denied",
                DirectoryNotFoundException => "a folder on its path is missing, or is a file",
                ArgumentException => "it is not a path",
                _ => e.Message,
            };
            throw new UsageException(
                path.Length > 0 ? path : "--out", $"cannot write here: {cause}", "choose another path");
        }
    }

    /// <summary>Cancelled by Ctrl-C or the time limit, for work that has no partial result.</summary>
    public CancellationTokenSource Stop()
    {
        var stop = CancellationTokenSource.CreateLinkedTokenSource(terminal.CatchInterruption());
        stop.CancelAfter(Settings.TimeLimit ?? Timeout.InfiniteTimeSpan);
        return stop;
    }

    /// <summary>The folder that an option names, created and shown to be writable.</summary>
    public OutputFolder? Folder(Option<string> option) =>
        this[option] is { } path ? Writable(path, path => new OutputFolder(path)) : null;

    public double? Number(Option<string> option, double above) => Read<double>(
        option,
        $"a number above {above}",
        text => NumberList.TryNumber(text) is { } value && value > above ? value : null);

    public int? Whole(Option<string> option, int least) => Read<int>(
        option,
        $"a whole number from {least} to {int.MaxValue}",
        text => int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= least ? value : null);

    public T? Choice<T>(Option<string> option)
        where T : struct, Enum => Read<T>(
            option,
            $"one of {option.HelpName!.Replace("|", ", ", StringComparison.Ordinal)}",
            text => text.All(char.IsAsciiLetter) && Enum.TryParse<T>(text, ignoreCase: true, out var value)
                ? value
                : null);

    /// <summary>Prints the answer: as JSON where that is asked for, and otherwise for a reader.</summary>
    public void Answer(string system, IEnumerable<Warning> warnings, Func<Fields> json, Func<IEnumerable<string>> lines)
    {
        if (this[Flags.Json])
        {
            terminal.Print(ResultJson.Envelop(system, json(), warnings));
            return;
        }

        terminal.Print(string.Join('\n', lines()));
        foreach (var warning in warnings)
        {
            terminal.TellWrapped($"warning: {warning.Message.TrimEnd('.')} [{warning.Code}]");
        }
    }

    private T? Read<T>(Option<string> option, string expected, Func<string, T?> parse)
        where T : struct => this[option] is { } text
            ? parse(text) ?? throw new UsageException(option.Name, $"'{text}' is not {expected}") { Caret = (text, 0) }
            : null;

    private Design Load()
    {
        var design = ObsFile.Load(this[Flags.File], this[Flags.Set]);
        return Whole(Flags.Degree, least: 1) is { } degree ? design.WithDegree(degree) : design;
    }
}
