namespace Obsynth.Model;

/// <summary>Writes a design in the .obs language.</summary>
internal static class DesignText
{
    public static string Of(Design design) => string.Join('\n', Lines(design));

    private static IEnumerable<string> Lines(Design design)
    {
        var plant = design.Plant;
        (RegionKind Kind, Region? Set)[] sets =
        [
            (RegionKind.Initial, design.Initial), (RegionKind.Error, design.Error),
            (RegionKind.Transient, design.Transient), (RegionKind.Target, design.Target),
            (RegionKind.Gain, design.Gains), (RegionKind.Envelope, design.Envelope),
        ];

        // The name may be a file's, and so hold anything.
        var name = string.Concat(design.Name.Select(c => Names.IsPart(c) || c == '-' ? c : '_'));
        return
        [
            $"system {name.PadRight(1, '_')}",
            $"state {string.Join(", ", plant.States)}",
            .. plant.Signals.Select(s => $"{Keyword(s.Kind)} {s.Variable} in [{s.Lo}, {s.Hi}]"),
            .. plant.States.Zip(plant.Rates, (state, rate) => $"{state}' = {rate}"),
            .. plant.Outputs.Select(output => $"output {output.Name} = {output.Value}"),
            .. sets.Where(entry => entry.Set is not null).Select(entry => $"{entry.Kind.Keyword} {entry.Set}"),
            $"horizon {design.Horizon}",
            .. design.Degree is { } degree ? [$"degree {degree}"] : Array.Empty<string>(),
        ];
    }

    private static string Keyword(SignalKind kind) => kind switch
    {
        SignalKind.Input => "input",
        SignalKind.Disturbance => "disturbance",
        _ => "param",
    };
}
