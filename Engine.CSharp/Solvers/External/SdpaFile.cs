namespace Obsynth.Solvers.External;

/// <summary>
/// The SDPA sparse format: maximise ⟨F₀, X⟩ subject to ⟨Fᵢ, X⟩ = bᵢ. It has no free variables, so a last, diagonal
/// block holds the positive part of each and then the negative part of each.
/// </summary>
internal static class SdpaFile
{
    public static void Write(SparseSdp sdp, NumberLines lines)
    {
        var (free, last) = (sdp.Cost.Length, sdp.BlockSizes.Length + 1);
        double[] sizes = [.. sdp.BlockSizes, .. free > 0 ? [-2.0 * free] : Array.Empty<double>()];
        lines.Text(
            FormattableString.Invariant($"\"The minimum is {sdp.Offset + 0.0:R} less the maximum of this programme."));
        lines.Numbers(sdp.RightSide.Length);
        lines.Numbers(sizes.Length);
        lines.Numbers(sizes);
        lines.Numbers(sdp.RightSide);
        var costs = sdp.Cost.Select((cost, j) => new FreeEntry(-1, j, -cost)).Where(entry => entry.Value != 0);
        foreach (var (equation, variable, value) in costs.Concat(sdp.FreeEntries))
        {
            lines.Numbers(equation + 1, last, variable + 1, variable + 1, value);
            lines.Numbers(equation + 1, last, free + variable + 1, free + variable + 1, -value);
        }

        var traces = sdp.Traces.Select(entry => entry with { Value = -entry.Value });
        foreach (var (equation, block, row, column, value) in traces.Concat(sdp.Entries))
        {
            lines.Numbers(equation + 1, block + 1, row + 1, column + 1, value);
        }
    }
}
