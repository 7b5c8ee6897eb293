using Obsynth.Solvers;

namespace Obsynth.Outer;

/// <summary>How the paper's method is run.</summary>
internal sealed record OuterSettings
{
    /// <summary>For a run of the method alone, which may take longer than as one stage of a design.</summary>
    public static OuterSettings Thorough { get; } = new() { Budget = 1.2e12 };

    public int Seed { get; init; }

    /// <summary>The solver and its threads. The method sets its own tolerances.</summary>
    public SolverSettings Solver { get; init; } = new();

    /// <summary>The flops that the programme may take, where the design states no degree.</summary>
    public double Budget { get; init; } = 4e10;
}
