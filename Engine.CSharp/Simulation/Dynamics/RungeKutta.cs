using Obsynth.Algebra;

namespace Obsynth.Simulation;

/// <summary>The classical fourth-order method, as stages of a <see cref="Kernel"/>.</summary>
internal static class RungeKutta
{
    /// <summary>One step of length <paramref name="h"/>. Time moves only if it is one of the variables.</summary>
    public static IEnumerable<Assignment[]> Step(IReadOnlyList<Assignment> rates, Variable h)
    {
        Variable half = new("half step"), third = new("third step"), sixth = new("sixth step");
        yield return
        [
            .. rates.Select(z => new Assignment(Start(z), z.Target)),
            .. rates.Select(z => new Assignment(End(z), z.Target)),
            new(half, (Expression)h / 2), new(third, (Expression)h / 3), new(sixth, (Expression)h / 6),
        ];
        foreach (var (advance, weight) in new[] { (half, sixth), (half, third), (h, third) })
        {
            yield return
            [
                .. rates.Select(z => new Assignment(z.Target, Start(z) + advance * z.Value)),
                .. rates.Select(z => new Assignment(End(z), End(z) + weight * z.Value)),
            ];
        }

        yield return [.. rates.Select(z => new Assignment(z.Target, End(z) + sixth * z.Value))];
    }

    // No user's name holds a space.
    private static Variable Start(Assignment rate) => new($"start of {rate.Target}");

    private static Variable End(Assignment rate) => new($"end of {rate.Target}");
}
