using Obsynth.Algebra;
using Obsynth.Model;
using Obsynth.Solvers;
using Obsynth.Solvers.Embedded;
using Obsynth.Sos;
using Obsynth.Sos.Lowering;

namespace Obsynth.Outer;

/// <summary>
/// Estimates the programme's size at any degree by counting monomials, so that nothing large is built.
/// </summary>
internal sealed class OuterSize
{
    private const int HighestChosen = 10;

    private readonly Dynamics dynamics;
    private readonly OuterSettings settings;
    private readonly int variables, rateDegree;
    private readonly int[] conditionDegrees;
    private readonly double classes = 1;

    public OuterSize(Design design, Dynamics dynamics, Mean starts, OuterSettings settings)
    {
        (this.dynamics, this.settings) = (dynamics, settings);
        Chart[] charts = [dynamics.States, Chart.Of(design.Bound), Chart.Of(design.Gains)];
        variables = 1 + charts.Sum(chart => chart.Free.Length);
        conditionDegrees = [0, 2, .. charts.SelectMany(chart => chart.Set.Inequalities, (_, margin) => margin.Degree)];
        rateDegree = dynamics.Rates.Values.SelectMany(rate => rate.Monomials)
            .Max(monomial => monomial.Degree - monomial.DegreeIn(dynamics.Doubts));
        if (settings.Solver.UseSymmetry && At(2).Equations < 1e5)
        {
            var lowest = new OuterProgram(design, dynamics, starts, 2, settings.Seed);
            classes = new SignSymmetry(lowest.Program, enabled: true).Classes;
        }
    }

    /// <summary>The highest degree that fits the work budget, if any does.</summary>
    public int? Affordable => Highest(HighestChosen, size => size.Flops <= settings.Budget && Fits(size));

    /// <summary>The size of the constraints along the motions, beside which the others are small.</summary>
    public ProgramSize At(int degree)
    {
        var top = (Math.Max(degree - 1 + rateDegree, conditionDegrees.Max()) + 1) / 2 * 2;
        var free = Monomial.Count(variables, degree) / classes;
        var blocks = conditionDegrees.Select(used => Monomial.Count(variables, (top - used) / 2) / classes)
            .SelectMany(order => Enumerable.Repeat(order, (int)Math.Min(classes, 64)));
        var cone = new ConeCost(Monomial.Count(variables, top) / classes, free, [.. blocks]);
        return new([cone], free, copies: Math.Pow(2, dynamics.Doubts.Length));
    }

    public bool Fits(ProgramSize size) => size.Fits(settings.Solver);

    /// <summary>The refusal of a degree that does not fit in memory, or in the work budget.</summary>
    public ProgramTooLargeException Refusal(int degree)
    {
        var size = At(degree);
        var start = FormattableString.Invariant($"at degree {degree}, the paper's programme has about");
        return new(Fits(size)
            ? FormattableString.Invariant(
                $"{start} {size.Equations:N0} equations, which is more work than is allowed by default. ")
                + "State a degree to solve it all the same"
            : $"{start} {size.Describe(settings.Solver)}. " + (Highest(degree, Fits) is { } fitting
                ? FormattableString.Invariant($"Degree {fitting} would fit")
                : "No degree would fit"));
    }

    private int? Highest(int most, Func<ProgramSize, bool> fits) =>
        Enumerable.Range(1, most / 2)
            .Select(half => (int?)(2 * half)).TakeWhile(d => fits(At(d!.Value))).LastOrDefault();
}
