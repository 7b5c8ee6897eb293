using Obsynth.Model;
using Obsynth.Output;

namespace Obsynth.Cli;

internal static class CheckCommand
{
    public static Verb Verb { get; } = new(
        "check", "Read and explain the design, solving nothing", Run, [Flags.File], [Flags.Set, Flags.Degree]);

    private static ExitCode Run(Call call)
    {
        var design = call.Design;
        call.Answer(design.Name, design.Warnings, () => FieldsOf(design), () => Lines(design));
        return ExitCode.Done;
    }

    private static Fields FieldsOf(Design design) => new()
    {
        ["states"] = design.Plant.States.Select(x => x.Name),
        ["outputs"] = design.Plant.Outputs.Select(y => y.Name),
        ["errorDynamics"] = design.Plant.ErrorDynamics.Select(rate => rate.ToString()),
        ["inputs"] = design.Plant.Signals.Where(s => s.IsKnown).Select(s => s.Variable.Name),
        ["disturbances"] = design.Plant.Signals.Where(s => !s.IsKnown).Select(s => s.Variable.Name),
        ["gainEntries"] = design.Plant.GainEntries.Select(entry => entry.Name),
        ["horizon"] = design.Horizon.ToDouble(),
        ["degree"] = design.Degree,
    };

    private static IEnumerable<string> Lines(Design design) =>
    [
        design.Name,
        .. Summary.Section("Plant", Explanation.Plant(design)),
        .. Summary.Section("Error (true minus estimate)", Explanation.ErrorDynamics(design.Plant)),
        .. Summary.Section(
            "Question", Summary.Table(Explanation.Question(design).Select(q => new[] { q.Name, q.Text }))),
        "",
        $"A gain is written --gain {string.Join(',', design.Plant.GainEntries)}",
    ];
}
