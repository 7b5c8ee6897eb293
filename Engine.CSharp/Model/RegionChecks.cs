using Obsynth.Algebra;
using Obsynth.Model.Bounds;

namespace Obsynth.Model;

/// <summary>Refuses sets that are empty, flat or unbounded, and names the conditions at fault.</summary>
internal static class RegionChecks
{
    private const int MostNamed = 8;

    public static Region Require(Region region, RegionKind kind)
    {
        if (region.Extents is not { } extents)
        {
            var fixedValues = string.Concat(region.Fixed.Take(MostNamed).Select(f => $", with {f.Key} = {f.Value}"));
            throw new DesignException(
                $"the {kind.Keyword} set is empty: no point has {Describe(Conflict(region.Inequalities))}{fixedValues}",
                "all the conditions of a set must hold at once, on every line that has its keyword");
        }

        var free = region.Variables.Where(variable => !region.Fixed.ContainsKey(variable)).ToList();
        if (free.Find(v => extents.GetValueOrDefault(v).Bounded is { Radius.IsZero: true }) is { } pinned)
        {
            throw new DesignException(
                $"the {kind.Keyword} set is flat: {pinned} can only be {extents[pinned].Lo}",
                kind.MayFix ? $"write {pinned} = {extents[pinned].Lo} to fix it" : $"give {pinned} room to vary");
        }

        if (kind.MustBeBounded && free.FindAll(v => !region.Box.ContainsKey(v)) is [_, ..] unbounded)
        {
            throw Unbounded(region, kind, unbounded);
        }

        if (region.Box.FirstOrDefault(entry => entry.Value.Magnitude > Constant.Largest).Key is { } huge)
        {
            throw new DesignException($"the limit on the size of {huge} is 1e300", "change the units");
        }

        var search = new InteriorSearch(region.Inequalities, extents);
        return search.IsFound ? region : throw new DesignException(
            search.IsTouched
                ? $"the {kind.Keyword} set is flat: there is no room to vary within {Describe(search.Obstacles)}"
                : $"the {kind.Keyword} set seems empty: no point was found with {Describe(search.Obstacles)}",
            "a set needs some width in every direction; loosen a condition");
    }

    /// <summary>Refuses a set that is proved to miss the one that it is taken within, unless that is faulty.</summary>
    public static void RequireOverlap((Region? Set, RegionKind Kind) within, (Region Set, RegionKind Kind) part)
    {
        if (within.Set is not { } outer)
        {
            return;
        }

        Inequality[] both =
            [.. outer.Inequalities, .. part.Set.Conditions.SelectMany(c => c.Inequalities(outer.Fixed))];
        var hasConstant = Array.Exists(both, inequality => inequality.Degree == 0);
        if ((hasConstant || !new InteriorSearch(both, outer.Extents!).IsFound) && BoundingBox.Of(both) is null)
        {
            throw new DesignException(
                $"the {part.Kind.Keyword} set is empty within the {within.Kind.Keyword} set: they share no point",
                $"the {part.Kind.Keyword} set is {part.Kind.Meaning}; make the two overlap");
        }
    }

    /// <summary>A warning, where some initial errors are found to lie beyond the transient set's box.</summary>
    public static IEnumerable<Warning> Overhang(Region? error, Region transient)
    {
        bool IsReached(Expression beyond) =>
            new InteriorSearch([.. error!.Inequalities, new(beyond)], error.Extents!).IsFound;
        return (
            from variable in error?.Variables ?? []
            let reach = error!.Box[variable]
            let allowed = transient.Box[variable]
            where (reach.Hi > allowed.Hi && IsReached((Expression)variable - allowed.Hi))
                || (reach.Lo < allowed.Lo && IsReached(allowed.Lo - (Expression)variable))
            select new Warning(
                "transient-smaller-than-error",
                $"The transient set is narrower than the error set in {variable}, so some errors fail from the start. "
                    + "Make it hold the whole error set.")).Take(1);
    }

    private static DesignException Unbounded(Region region, RegionKind kind, List<Variable> variables)
    {
        string Direction(Variable variable) => region.Extents!.GetValueOrDefault(variable) switch
        {
            (null, null) => $"{variable} has no lower or upper bound",
            (null, _) => $"{variable} has no lower bound",
            _ => $"{variable} has no upper bound",
        };

        // A curved or irrational condition may bound a variable in a way that could not be shown.
        var isCertain = !region.Inequalities.Any(inequality => inequality.Variables.Intersect(variables).Any()
            && (inequality.Degree > 1 || inequality.Expanded.Radius.Degree > 0));
        var first = variables[0];
        return new(
            $"the {kind.Keyword} set is unbounded{(isCertain ? "" : ", as far as can be shown")}: "
                + string.Join("; ", variables.Take(MostNamed).Select(Direction)),
            $"add {first} in [LO, HI]" + (kind.MayFix ? $", or fix it with {first} = VALUE" : ""));
    }

    /// <summary>Of inequalities that cannot all hold, drops those that are not needed to show it.</summary>
    private static IReadOnlyList<Inequality> Conflict(IReadOnlyList<Inequality> all)
    {
        var sources = all.Select(inequality => inequality.Source).Distinct().ToList();
        return sources.Count > MostNamed ? all : sources.Aggregate(all, (kept, source) =>
            kept.Where(inequality => inequality.Source != source).ToList() is var fewer && BoundingBox.Of(fewer) is null
                ? fewer
                : kept);
    }

    private static string Describe(IEnumerable<Inequality> inequalities) =>
        inequalities.Select(inequality => inequality.Source).Distinct().ToList() is { Count: > 0 and <= MostNamed } few
            ? string.Join(" and ", few)
            : "all of its conditions";
}
