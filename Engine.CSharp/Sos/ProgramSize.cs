using Obsynth.Solvers;
using Obsynth.Solvers.Embedded;

namespace Obsynth.Sos;

/// <summary>The size of a programme as a solver gets it, and what the embedded solver would spend on it.</summary>
public sealed class ProgramSize
{
    private readonly IReadOnlyList<ConeCost> cones;
    private readonly double copies;

    internal ProgramSize(IReadOnlyList<ConeCost> cones, double freeVariables, double copies = 1) =>
        (this.cones, FreeVariables, this.copies) = (cones, freeVariables, copies);

    /// <summary>The number of equations.</summary>
    public double Equations => copies * cones.Sum(cone => cone.Equations);

    /// <summary>The number of unknowns outside the Gram matrices.</summary>
    public double FreeVariables { get; }

    /// <summary>The work of a usual solve.</summary>
    public double Flops => ConeCost.UsualIterations * copies * cones.Sum(cone => cone.IterationFlops);

    /// <summary>The memory of a solve.</summary>
    public double Bytes => copies * cones.Sum(cone => cone.Bytes);

    /// <summary>Outside solvers hold one dense matrix over all the equations.</summary>
    internal double BytesFor(SolverKind solver) =>
        solver == SolverKind.Embedded ? Bytes : 8 * Equations * Equations + Bytes / 4;

    /// <summary>Whether there is the memory, and no one matrix has more entries than an array can.</summary>
    internal bool Fits(SolverSettings settings) =>
        BytesFor(settings.Solver) <= settings.MaxBytes && cones.All(cone => cone.Equations + cone.Unknowns < 36_000);

    internal string Describe(SolverSettings settings) =>
        ProgramTooLargeException.Describe(Equations, BytesFor(settings.Solver), settings.MaxBytes);
}
