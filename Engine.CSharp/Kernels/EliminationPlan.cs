namespace Obsynth.Kernels;

/// <summary>
/// One front of a multifrontal factorisation. It sums its children, eliminates the first <paramref name="Pivots"/>
/// of its unknowns, and becomes an element on the rest, numbered after all the elements before it.
/// </summary>
internal sealed record EliminationStep(int[] Unknowns, int Pivots, int[] Children);

/// <summary>Orders the unknowns of a sum of dense elements, smallest front first.</summary>
internal static class EliminationPlan
{
    public static List<EliminationStep> For(int order, IReadOnlyList<int[]> elements)
    {
        var groups = Groups(order, elements);
        var members = elements.Select(_ => new List<Group>()).ToList();
        foreach (var group in groups)
        {
            group.Elements.ForEach(element => members[element].Add(group));
        }

        List<Group> FrontOf(Group group) => [.. group.Elements.SelectMany(element => members[element]).Distinct()];
        void Measure(Group group) => group.FrontSize = FrontOf(group).Sum(other => other.Unknowns.Count);

        groups.ForEach(Measure);
        var steps = new List<EliminationStep>();
        while (groups.MinBy(group => group.FrontSize) is { } next)
        {
            var (front, children) = (FrontOf(next), next.Elements.ToArray());
            front.ForEach(group => group.Elements.RemoveAll(children.Contains));
            var pivots = front.Where(group => group.Elements.Count == 0)
                .SelectMany(group => group.Unknowns).Order().ToArray();
            front.RemoveAll(group => group.Elements.Count == 0);
            groups.RemoveAll(group => group.Elements.Count == 0);
            steps.Add(new([.. pivots, .. front.SelectMany(group => group.Unknowns).Order()], pivots.Length, children));
            front.ForEach(group => group.Elements.Add(members.Count));
            members.Add(front);
            front.ForEach(Measure);
        }

        return steps;
    }

    // Unknowns that lie in the same elements are eliminated together. Each element splits the groups so far.
    private static List<Group> Groups(int order, IReadOnlyList<int[]> elements)
    {
        var groupOf = new Group[order];
        Array.Fill(groupOf, new Group([]));
        for (var element = 0; element < elements.Count; element++)
        {
            var parts = new Dictionary<Group, Group>();
            foreach (var unknown in elements[element])
            {
                if (!parts.TryGetValue(groupOf[unknown], out var part))
                {
                    parts[groupOf[unknown]] = part = new Group([.. groupOf[unknown].Elements, element]);
                }

                groupOf[unknown] = part;
            }
        }

        for (var unknown = 0; unknown < order; unknown++)
        {
            groupOf[unknown].Unknowns.Add(unknown);
        }

        return [.. groupOf.Distinct().Where(group => group.Elements.Count > 0)];
    }

    private sealed class Group(List<int> elements)
    {
        public List<int> Elements => elements;

        public List<int> Unknowns { get; } = [];

        public int FrontSize { get; set; }
    }
}
