using Obsynth.Algebra;
using Obsynth.Model;
using Obsynth.Solvers;

namespace Obsynth.Outer;

/// <summary>The programme for a design, in the most faithful form that applies and fits.</summary>
internal sealed record OuterPlan(OuterProgram Program, IReadOnlyList<Warning> Warnings)
{
    // Slopes that hold wherever the plant goes need no tube, unless they are this much looser than those on X.
    private const double WorthATube = 1.1;

    /// <exception cref="DesignException">The method does not apply.</exception>
    /// <exception cref="ProgramTooLargeException">It does not fit.</exception>
    public static OuterPlan For(Design design, OuterSettings settings, CancellationToken cancellation)
    {
        design = WithoutSignals(design);

        // The size hardly depends on where the plant goes, so a refusal comes before the work of finding that out.
        var range = PlantRange.Initial(design, settings.Seed);
        var (dynamics, degree) = Choose(design, range, settings);
        if (design.Envelope is null && dynamics.Doubts.Length > 0 && Anywhere(design) is { } anywhere
            && anywhere.Doubts.Length <= dynamics.Doubts.Length && anywhere.Doubt <= WorthATube * dynamics.Doubt)
        {
            dynamics = anywhere;
        }
        else if (design.Envelope is not null || Dynamics.NeededStates(design.Plant).Length > 0)
        {
            try
            {
                range = PlantRange.Find(design, settings, cancellation);
                (dynamics, degree) = Choose(design, range, settings);
            }
            catch (Simulation.StiffnessException failure)
            {
                throw new DesignException(
                    $"the paper's method needs to know where the plant goes, but {failure.Message}");
            }
        }

        var program = new OuterProgram(design, dynamics, range.Starts, degree, settings.Seed);
        return new(program, range.Caveat is { } caveat ? [caveat] : []);
    }

    /// <summary>
    /// A good error is good for signals at their midpoints, so holding them there keeps a ceiling true.
    /// </summary>
    private static Design WithoutSignals(Design design)
    {
        var (plant, held) =
            (design.Plant, design.Plant.Signals.ToDictionary(signal => signal.Variable, signal => signal.Mid));
        return held.Count == 0 ? design : design with
        {
            Plant = new(
                plant.States,
                [.. plant.Rates.Select(rate => rate.Substitute(held))],
                [.. plant.Outputs.Select(output => output with { Value = output.Value.Substitute(held) })],
                []),
        };
    }

    private static Dynamics? Anywhere(Design design)
    {
        try
        {
            return Dynamics.Enclosed(design, null);
        }
        catch (UndefinedException)
        {
            return null;
        }
    }

    private static (Dynamics, int Degree) Choose(Design design, PlantRange range, OuterSettings settings)
    {
        ProgramTooLargeException? refusal = null;
        foreach (var dynamics in Forms(design, range.States, () => refusal))
        {
            var size = new OuterSize(design, dynamics, range.Starts, settings);
            if (design.Degree is { } stated)
            {
                return size.Fits(size.At(stated)) ? (dynamics, stated) : throw size.Refusal(stated);
            }

            if (size.Affordable is { } degree)
            {
                return (dynamics, degree);
            }

            refusal ??= size.Refusal(2);
        }

        throw refusal!;
    }

    private static IEnumerable<Dynamics> Forms(Design design, Chart range, Func<Exception?> refusal)
    {
        if (Dynamics.Exact(design, range) is { } exact)
        {
            yield return exact;
        }

        Dynamics enclosed;
        try
        {
            enclosed = Dynamics.Enclosed(design, range);
        }
        catch (UndefinedException failure)
        {
            throw refusal() ?? new DesignException(
                $"the paper's method does not apply, since {failure.Message}",
                "narrow the error set, or state an envelope");
        }

        yield return enclosed;
    }
}
