using Obsynth.Kernels;

namespace Obsynth.Solvers.Embedded;

/// <summary>
/// The least t for which the equations have a solution with X + t I positive semidefinite. It is positive only for an
/// infeasible programme, and unlike that programme's own dual, its dual stays bounded.
/// </summary>
internal static class Shortage
{
    /// <summary>The programme for t, which is its last free variable.</summary>
    public static SampledSdp Of(SampledSdp sdp) =>
        new([.. sdp.Cones.Select(cone => Shifted(cone, sdp.Cost.Length))], [.. new double[sdp.Cost.Length], 1], 0);

    /// <summary>Whether a solution of that programme shows t to be clearly positive.</summary>
    public static bool IsShown(SampledSdp sdp, SdpSolution solution) =>
        solution is { Status: SolverStatus.Optimal or SolverStatus.Inaccurate, Point: { Gap: < 0.1 } point }
        && point.Free[^1] > 3 * point.Gap + 1e-7 * sdp.Cones.Max(cone => Vectors.MaxNorm(cone.RightSide));

    private static SampledCone Shifted(SampledCone cone, int variable)
    {
        var (points, column) = (cone.RightSide.Length, cone.Unknowns.Length);
        var coupling = new DenseMatrix(points, column + 1);
        cone.Coupling.CopyTo(coupling);
        foreach (var (s, (values, _)) in cone.Bases.Index())
        {
            for (var k = 0; k < values.Rows; k++)
            {
                for (var i = 0; i < points; i++)
                {
                    coupling[i, column] -= cone.Weights[s, i] * values[k, i] * values[k, i];
                }
            }
        }

        return cone with { Unknowns = [.. cone.Unknowns, variable], Coupling = coupling };
    }
}
