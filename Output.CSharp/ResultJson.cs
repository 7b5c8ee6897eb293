using System.Numerics;
using Obsynth.Model;
using Obsynth.Outer;
using Obsynth.Simulation;
using Obsynth.Synthesis;

namespace Obsynth.Output;

/// <summary>A result as the JSON that the tool prints.</summary>
public static class ResultJson
{
    /// <summary>One object, with the keys of the command that does the same job.</summary>
    public static string Write(Result result) => Envelop(result.Design.Name, FieldsOf(result), result.Warnings);

    /// <summary>Adds the keys that every command's object has.</summary>
    internal static string Envelop(string system, Fields fields, IEnumerable<Warning> warnings)
    {
        fields.Insert(0, "system", system);
        fields["warnings"] =
            warnings.Select(warning => new Fields { ["code"] = warning.Code, ["message"] = warning.Message });
        return fields.ToString();
    }

    internal static Fields FieldsOf(Result result)
    {
        var (kind, fields) = (result.Kind, new Fields());
        if (kind != JobKind.Outer)
        {
            fields["gain"] = result.Gain?.Rows;
            fields["simulatedShare"] = result.SimulatedShare;
        }

        if (kind is JobKind.Design or JobKind.Certify)
        {
            fields["provedShare"] = result.ProvedShare;
            fields["provedSet"] = result.ProvedSet;
        }

        if (kind is JobKind.Design or JobKind.Bound)
        {
            fields["ceiling"] = result.Ceiling;
        }

        if (kind == JobKind.Bound)
        {
            fields["cells"] = result.Cells.Count;
        }

        if (kind is JobKind.Design or JobKind.Outer)
        {
            fields["outer"] = result.Outer is { } outer ? Of(outer) : null;
        }

        if (kind == JobKind.Design)
        {
            fields["baselines"] = result.Baselines.Select(Of);
        }

        if (result.Period is not null)
        {
            fields["period"] = result.Period;
            fields["continuousShare"] = result.ContinuousShare;
        }

        if (kind is JobKind.Design or JobKind.Certify or JobKind.Evaluate)
        {
            fields["counterexample"] = result.Counterexample is { } example ? Of(result.Design.Plant, example) : null;
            fields["poles"] = result.Poles?.Select(Pair);
            fields["stayingShare"] = result.Aftermath?.StayingShare;
        }

        return fields;
    }

    private static Fields Of(OuterResult outer) => new()
    {
        ["degree"] = outer.Degree,
        ["status"] = outer.Status,
        ["objective"] = outer.Objective,
        ["gain"] = outer.Gain?.Rows,
        ["ceiling"] = outer.Ceiling,
        ["w"] = outer.WText,
        ["solver"] = outer.Solver,
        ["iterations"] = outer.Iterations,
    };

    private static Fields Of(Baseline baseline) => new()
    {
        ["name"] = baseline.Name,
        ["gain"] = baseline.Gain.Rows,
        ["simulatedShare"] = baseline.SimulatedShare,
        ["linearisationPoint"] = baseline.Point,
        ["poles"] = baseline.Poles.Select(Pair),
        ["weights"] = baseline.ProcessWeights is null
            ? null
            : new Fields { ["process"] = baseline.ProcessWeights, ["sensor"] = baseline.SensorWeights },
        ["movedIntoSet"] = baseline.WasMovedIntoSet,
    };

    private static Fields Of(Plant plant, Counterexample example)
    {
        var signals = new Fields();
        foreach (var (signal, values) in plant.Signals.Zip(example.Signals))
        {
            signals[signal.Variable.Name] = values;
        }

        return new()
        {
            ["error"] = example.Error,
            ["start"] = example.Start,
            ["signals"] = signals,
            ["failure"] = example.Failure,
            ["time"] = example.Time,
            ["miss"] = example.Miss,
        };
    }

    private static double[] Pair(Complex pole) => [pole.Real, pole.Imaginary];
}
