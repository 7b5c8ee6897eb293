using Obsynth.Algebra;

namespace Obsynth.Model;

public sealed partial class DesignBuilder
{
    /// <summary>Checks the whole, and makes the design. The builder may be changed and used again.</summary>
    /// <exception cref="DesignException">A part is missing, or a set is empty, flat or unbounded.</exception>
    public Design Build() => Build((_, fault) => throw fault)!;

    /// <summary>
    /// Reports every fault, and returns null where there was one. A fault comes with its subject: the keyword of the
    /// statement at fault, or <c>x'</c> for the rate of x.
    /// </summary>
    internal Design? Build(Action<string, DesignException> onFault)
    {
        var faults = 0;
        void Report(string subject, DesignException fault)
        {
            faults++;
            onFault(subject, fault);
        }

        Region? Check(RegionBuilder set, Action<Region>? alongside = null)
        {
            try
            {
                var region = set.IsStated && states.Count > 0 ? RegionChecks.Require(set.Build(), set.Kind) : null;
                if (region is not null)
                {
                    alongside?.Invoke(region);
                }

                return region;
            }
            catch (Exception fault) when (fault is DesignException or LimitException or ArithmeticException)
            {
                Report(set.Kind.Keyword, fault as DesignException ?? new(fault.Message));
                return null;
            }
        }

        ReportMissingParts(Report);
        var doubts = new List<Warning>(warnings);
        var initial = Check(Initial);
        var error = Check(Error);
        var transient = Check(Transient, region => doubts.AddRange(RegionChecks.Overhang(error, region)));
        var target = Check(Target, region => RegionChecks.RequireOverlap(
            Transient.IsStated ? (transient, Transient.Kind) : (error, Error.Kind), (region, Target.Kind)));
        var gains = outputs.Count > 0 ? Check(Gains) : null;
        var envelope = Check(
            Envelope, region => RegionChecks.RequireOverlap((initial, Initial.Kind), (region, Envelope.Kind)));
        if (faults > 0)
        {
            return null;
        }

        var plant = new Plant([.. states], states.ConvertAll(state => rates[state]), [.. outputs], [.. signals]);
        var design = new Design(name, plant, initial!, error!, target!, gains!, Horizon!)
        {
            Transient = transient,
            Envelope = envelope,
            Parameters = [.. parameters],
            Warnings = doubts,
        };
        return Degree is { } degree ? design.WithDegree(degree) : design;
    }

    private void ReportMissingParts(Action<string, DesignException> report)
    {
        void Require(bool isStated, string keyword, string example, string meaning)
        {
            if (!isStated)
            {
                report(keyword, new($"the {keyword} statement is missing", $"add '{keyword} {example}': {meaning}"));
            }
        }

        Require(states.Count > 0, "state", "x, v", "the plant's states");
        foreach (var state in states.Where(state => !rates.ContainsKey(state)))
        {
            report($"{state}'", new($"the state {state} has no rate", $"add a line {state}' = ..."));
        }

        Require(outputs.Count > 0, "output", $"y = {states.FirstOrDefault()?.Name ?? "x"}", "what is measured");
        foreach (var set in new[] { Initial, Error, Target, Gains })
        {
            Require(set.IsStated, set.Kind.Keyword, "ball(R)", set.Kind.Meaning);
        }

        Require(Horizon is not null, "horizon", "T", "the time by which the error must be in the target");
    }
}
