using Obsynth.Kernels;

namespace Obsynth.Solvers.Embedded;

/// <summary>A programme in which each equation has rank one in each block: min cᵀy + offset over its cones.</summary>
internal sealed record SampledSdp(IReadOnlyList<SampledCone> Cones, double[] Cost, double Offset);

/// <summary>
/// The equations Σₛ wₛᵢ pₛᵢᵀ Xₛ pₛᵢ + (F y)ᵢ = bᵢ, one for each point i. No other cone has its blocks.
/// </summary>
/// <param name="Bases">The basis of each block.</param>
/// <param name="Weights">A row wₛ for each block.</param>
/// <param name="Unknowns">The free variable of each column of F.</param>
/// <param name="Coupling">F.</param>
/// <param name="RightSide">b.</param>
internal sealed record SampledCone(
    IReadOnlyList<SampledBasis> Bases, DenseMatrix Weights, int[] Unknowns, DenseMatrix Coupling, double[] RightSide);

/// <summary>Functions that are orthonormal in the mean over the points. Solves share them, and only read.</summary>
/// <param name="Values">A row for each function; column i is pᵢ.</param>
/// <param name="Coefficients">A row for each function, in the basis in which the solution is wanted.</param>
internal sealed record SampledBasis(DenseMatrix Values, DenseMatrix Coefficients);
