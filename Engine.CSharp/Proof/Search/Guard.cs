using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Proof.Funnels;
using Obsynth.Proof.Witnesses;

namespace Obsynth.Proof.Search;

/// <summary>A funnel for one duty, and the initial errors that it keeps from that duty's exits.</summary>
/// <param name="Duty">The duty.</param>
/// <param name="Degrees">The funnel's degrees.</param>
/// <param name="Funnel">The funnel, with no witness for its start.</param>
/// <param name="Level">The level that the checker should grant it.</param>
/// <param name="Cover">Its start.</param>
/// <param name="Cost">The work that it took.</param>
internal sealed record Guard(Duty Duty, Degrees Degrees, Funnel Funnel, double Level, Cover Cover, double Cost)
{
    /// <summary>
    /// The guard whose cover has the least weighted mean; null if there is none, or it costs too much.
    /// </summary>
    public static Guard? Find(Stage stage, Duty duty, Degrees degrees, double[] weights, Workshop workshop)
    {
        var before = workshop.Spent;
        var (flow, states) = (stage.Flow(degrees.Order), degrees.State > 0 ? stage.States : []);
        if (!flow.IsDefined([.. states, .. stage.Errors], workshop))
        {
            return null;
        }

        var symmetry = new Symmetry(flow, [.. states, .. stage.Errors], duty.Exits, stage.Depth);

        // Where zero stays zero, terms that do not vanish with the error to second order would leave no interior.
        bool Fits(Monomial m) => symmetry.Keeps(m) && (!stage.Vanishes || m.DegreeIn(stage.Errors) >= 2);
        var funnel = new FunnelProgram(
            flow, duty.Exits, [.. degrees.Monomials(states, stage.Errors).Where(Fits)],
            tubeOutflow: degrees.Order == 0);

        // The cover is 0 at the origin and the exits are at 1, which fixes the funnel's scale. A floor under the cover
        // keeps the mean from gaining by errors that are safe already.
        var monomials = Monomial.UpTo(stage.Errors, CoverDegree(stage, degrees)).Where(m => m.Degree > 0 && Fits(m));
        var (cover, read) = Cover.Seek(stage, funnel.Witnesses, funnel.Apply(stage.Depth), [.. monomials], weights);
        funnel.Witnesses.Require(stage.Vanishes ? cover : cover + 1.0, stage.Depth.Domain);
        return workshop.Solve(funnel.Witnesses.Program, gap: degrees.Joint > 3 ? 1e-2 : 2e-3) is { } solution
            && funnel.Level(solution) is var level && read(solution, level) is { } found
                ? new(duty, degrees, funnel.Read(solution), level, found, workshop.Spent - before)
                : null;
    }

    /// <summary>The same funnel under a closer cover of the given degree; null if the solver finds none.</summary>
    public Guard? Recovered(Stage stage, int degree, double[] weights, Workshop workshop)
    {
        var (program, depth) = (new WitnessProgram(), stage.Depth.Terms[0].Map(Funnel.Values[0]));
        var isEven = Cover.Polynomial.Monomials.All(m => m.Degree % 2 == 0);
        var monomials = Monomial.UpTo(stage.Errors, degree).Where(m => !isEven || m.Degree % 2 == 0);
        var (_, read) = Cover.Seek(stage, program, depth, [.. monomials], weights);
        return workshop.Solve(program.Program, gap: 1e-5) is { } solution && read(solution, Level) is { } cover
            ? this with { Cover = cover }
            : null;
    }

    /// <summary>A maximum over the plant's starts has corners, which only a higher degree follows.</summary>
    public static int CoverDegree(Stage stage, Degrees degrees) =>
        Math.Max((degrees.Error + 1) / 2 * 2, stage.Errors.Count switch
        {
            <= 2 => degrees.Error > 4 ? 8 : degrees.State > 0 ? 6 : 4,
            3 => 4,
            _ => 2,
        });
}
