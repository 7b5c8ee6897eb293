using Obsynth.Algebra;
using Obsynth.Checking;

namespace Obsynth.Proof.Witnesses;

/// <summary>Chooses the constraints of a domain that are worth a multiplier. Leaving one out is always sound.</summary>
internal static class UsefulConstraints
{
    private const int Probes = 96;

    /// <summary>
    /// For a polynomial in these variables. Each variable in the result is bounded by some constraint in it.
    /// </summary>
    public static List<Constraint> Of(Domain domain, IEnumerable<Variable> variables)
    {
        var chosen = domain.Constraints.Where(c => c.Kind != ConstraintKind.Ambient).ToList();
        var active = variables.Concat(chosen.SelectMany(c => c.Margin.Variables)).ToHashSet();
        var ambient = domain.Constraints.Except(chosen)
            .ToLookup(c => c.Name.Contains(" tube ", StringComparison.Ordinal));

        // The set of starts has no ball around it, so its conditions count even where they bring in more variables.
        active.UnionWith(ambient[false].Select(c => c.Margin.Variables)
            .Where(used => used.Any(z => Scaled.Kind(z) == 'b' && active.Contains(z)))
            .SelectMany(used => used).ToList());

        List<Constraint> balls = [];
        foreach (var shadows in ambient[true].GroupBy(c => c.Name[..c.Name.LastIndexOf(' ')]))
        {
            var needed = shadows.Last().Margin.Variables.Where(active.Contains).ToList();
            if (needed.Count > 0)
            {
                balls.Add(shadows.First(shadow => needed.TrueForAll(shadow.Margin.Variables.Contains)));
                active.UnionWith(balls[^1].Margin.Variables);
            }
        }

        var own = balls.Where(ball => !ball.Name.StartsWith("next", StringComparison.Ordinal)).ToList();
        var ranges = active.Except(own.SelectMany(ball => ball.Margin.Variables)).Order(Variable.ByName);
        var others = balls.Except(own)
            .Concat(ambient[false].Where(c => c.Margin.Degree > 0 && c.Margin.Variables.All(active.Contains)))
            .Where(c => Cuts(c.Margin));
        var walls = chosen.Where(c => c.Kind == ConstraintKind.Equality).Select(c => c.Margin).ToList();
        return [.. chosen, .. own.Concat(others).Where(c => !walls.Contains(c.Margin)),
            .. ranges.Select(z => domain.Find(z.Name))];
    }

    /// <summary>Whether a margin comes near zero within the balls and ranges of its variables.</summary>
    private static bool Cuts(Polynomial margin)
    {
        var (variables, random) = (margin.Variables, new Random(0));
        var numeric = new NumericPolynomial(margin, variables);
        var balls = variables.Index().Where(z => Scaled.IsState(z.Item) || Scaled.IsError(z.Item))
            .GroupBy(z => Scaled.Kind(z.Item), z => z.Index).ToList();
        var values = Enumerable.Range(0, Probes).Select(probe =>
        {
            var point = variables.Select(_ => Math.Clamp(3 * random.NextDouble() - 1.5, -1, 1)).ToArray();
            foreach (var ball in balls)
            {
                var scale = (probe % 4 == 0 ? random.NextDouble() : 1) / Math.Sqrt(ball.Sum(i => point[i] * point[i]));
                ball.ToList().ForEach(i => point[i] *= scale);
            }

            return numeric.At(point);
        }).ToList();
        return values.Min() < 0.1 * values.Max();
    }
}
