using Obsynth.Model;
using Obsynth.Solvers;

namespace Obsynth.Outer;

/// <summary>The answer of the paper's method. Its figures are null where the solve gave nothing usable.</summary>
public sealed record OuterResult
{
    internal OuterResult(int degree, SolverKind solver, SolverStatus status, int iterations) =>
        (Degree, Solver, Status, Iterations) = (degree, solver, status, iterations);

    /// <summary>The degree of v and w.</summary>
    public int Degree { get; }

    /// <summary>The solver that was used.</summary>
    public SolverKind Solver { get; }

    /// <summary>How its solve ended.</summary>
    public SolverStatus Status { get; }

    /// <summary>The iterations that it took.</summary>
    public int Iterations { get; }

    /// <summary>The mean of w, which bounds the share of good pairs among all pairs of error and gain.</summary>
    public double? Objective { get; internal init; }

    /// <summary>The gain with the largest β. It is a candidate, and nothing is promised of it.</summary>
    public Gain? Gain => Candidates.Count > 0 ? Candidates[0] : null;

    /// <summary>
    /// A share that no gain exceeds: the largest of each gain's own ceiling that a search over L found.
    /// </summary>
    public double? Ceiling { get; internal init; }

    /// <summary>w, as an expression in the errors and the gain's entries, in the user's units.</summary>
    public string? WText { get; internal init; }

    internal IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>Local maxima of β, the highest first.</summary>
    internal IReadOnlyList<Gain> Candidates { get; init; } = [];

    /// <summary>What w is at least on every good pair: a little under 1.</summary>
    internal double Level { get; init; }

    internal Landscape? Landscape { get; init; }

    private Landscape Solved => Landscape ?? throw new InvalidOperationException("The solve gave no w.");

    /// <summary>w at an error and a gain, in the user's units.</summary>
    internal double W(IReadOnlyList<double> error, IReadOnlyList<double> gain) =>
        Solved.W(Solved.Errors.ToUnit(error), Solved.Gains.Shape.ToUnit(gain));

    internal double Beta(IReadOnlyList<double> gain) => View(gain, Landscape.Coarse).Beta;

    /// <summary>A share that this gain, which must lie in L, does not exceed.</summary>
    internal double CeilingOf(IReadOnlyList<double> gain) => View(gain, Landscape.Fine).Ceiling;

    private GainView View(IReadOnlyList<double> gain, int errors) =>
        Solved.View(Solved.Gains.Shape.ToUnit(gain), errors);
}
