using System.Globalization;
using Obsynth.Algebra;
using Obsynth.Model;
using Obsynth.Solvers;
using Obsynth.Sos;

namespace Obsynth.Outer;

/// <summary>
/// The method of Mohan, Liu and Vasudevan: an outer set of good pairs, its best gain, and its ceiling.
/// </summary>
internal static class OuterMethod
{
    // The ceiling is known to about 0.003, and past this gap rounding spoils the remainders that it is charged with.
    public const double Gap = 6e-5;

    private const double Feasibility = 1e-7, Uninformative = 0.998;

    /// <exception cref="DesignException">The method does not apply to the design. The message says why.</exception>
    /// <exception cref="ProgramTooLargeException">The stated degree, or else every degree, is too large.</exception>
    /// <exception cref="SolverUnavailableException">The chosen solver is not installed.</exception>
    public static OuterResult Solve(
        Design design,
        OuterSettings settings,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        settings.Solver.Validate();
        var (outer, warnings) = OuterPlan.For(design, settings, cancellation);
        var solver = settings.Solver with { GapTolerance = Gap, FeasibilityTolerance = Feasibility };
        var solution = outer.Program.Solve(solver, progress is null ? null : new Fraction(progress), cancellation);
        var result = new OuterResult(outer.Degree, solver.Solver, solution.Status, solution.Iterations)
        {
            Warnings = [.. warnings, .. Doubts(solution)],
        };
        if (!IsUsable(solution))
        {
            return result;
        }

        var level = outer.Level(solution);
        var landscape = new Landscape(design, solution.Coefficients(outer.W), level, settings.Seed);
        var summits = new Summits(landscape, settings.Seed, cancellation);
        var (best, gains) = (summits.OfBeta(), landscape.Gains);
        return result with
        {
            Objective = Math.Clamp(solution.Objective, 0, 1),
            Candidates = [.. best.Select(view => gains.Rounded(gains.Shape.ToUser(view.Gain), 4)).Distinct()],
            Ceiling = summits.Ceiling(best),
            WText = InUserUnits(design, outer.W, solution),
            Level = level,
            Landscape = landscape,
        };
    }

    /// <summary>The programme for another solver; <paramref name="plain"/> leaves out the symmetry reduction.</summary>
    /// <exception cref="DesignException">The method does not apply to the design. The message says why.</exception>
    /// <exception cref="ProgramTooLargeException">The stated degree, or else every degree, is too large.</exception>
    public static OuterExport Export(
        Design design, bool plain, OuterSettings settings, CancellationToken cancellation = default)
    {
        var (outer, warnings) = OuterPlan.For(design, settings, cancellation);
        return new(outer.Degree, outer.Program.Export(useSymmetry: !plain), warnings);
    }

    private static bool IsUsable(SosSolution solution) =>
        solution.Status is SolverStatus.Optimal or SolverStatus.Inaccurate;

    private static Warning[] Doubts(SosSolution solution) => solution.Status switch
    {
        SolverStatus.Optimal when solution.Objective > Uninformative => [new("outer-uninformative",
            "at this degree the paper's w is 1 nearly everywhere, so it rules nothing out, and its gain is arbitrary")],
        SolverStatus.Optimal => [],
        SolverStatus.Inaccurate => [new("outer-inaccurate", string.Create(
            CultureInfo.InvariantCulture,
            $"the paper's programme was solved only to a gap of {solution.Gap:0.0e0} and a residual of "
            + $"{solution.Residual:0.0e0}. Its ceiling allows for that"))],
        _ => [new("outer-failed",
            $"the solve of the paper's programme ended as '{solution.Status.ToString().ToLowerInvariant()}'"
            + $"{(solution.Message is { } said ? $" ({said})" : "")}, so it gives no gain or ceiling. "
            + "Try a lower degree, or another solver")],
    };

    private static string InUserUnits(Design design, DecisionPolynomial w, SosSolution solution)
    {
        var coordinates = Chart.Of(design.Error)
            .CoordinatesOf(e => e).Concat(Chart.Of(design.Gains).CoordinatesOf(l => l));
        var terms = solution.Coefficients(w.Substitute(coordinates.ToDictionary()));
        return new Polynomial(terms.Select(term => (term.Key, Rational.FromDouble(term.Value))))
            .ToString(size => size.ToDouble().ToString("R", CultureInfo.InvariantCulture));
    }

    private sealed class Fraction(IProgress<double> progress) : IProgress<SolverProgress>
    {
        public void Report(SolverProgress value) => progress.Report(value.Fraction);
    }
}

/// <summary>The paper's programme, ready to be written.</summary>
internal sealed record OuterExport(int Degree, SdpExport Sdp, IReadOnlyList<Warning> Warnings);
