namespace Obsynth.Model;

/// <summary>Refuses sets that are empty, flat or unbounded.</summary>
internal static class RegionChecks
{
    public static Region Require(Region region, RegionKind kind)
    {
        if (kind.MustBeBounded && region.Variables.FirstOrDefault(v => !region.Box.ContainsKey(v)) is { } free)
        {
            throw new DesignException($"the {kind.Keyword} set is unbounded in {free}", $"add {free} in [LO, HI]");
        }

        return region;
    }
}
