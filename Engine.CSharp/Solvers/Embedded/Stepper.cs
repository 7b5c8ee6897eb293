namespace Obsynth.Solvers.Embedded;

/// <summary>
/// Chooses each step: Mehrotra's predictor and corrector, and then Gondzio's correctors where they pay.
/// </summary>
internal static class Stepper
{
    // Each of Gondzio's correctors tries to lengthen the step by this much, until it is long enough.
    private const double Lengthening = 0.3, LongEnough = 0.9;

    /// <summary>Finds a step from a point that has been factored, and gives its primal and dual lengths.</summary>
    public static (double Primal, double Dual) Find(Iterate point, Standing now, SolverSettings settings)
    {
        var predicted = point.Aim(0, correct: 0, double.PositiveInfinity);
        var left =
            1 + predicted.Change(Math.Min(1, predicted.Primal), Math.Min(1, predicted.Dual)) / now.Complementarity;
        var power = Math.Max(point.Correctors >= 2 ? 3 : 2, 3 * predicted.Shorter * predicted.Shorter);

        // Going far below the gap that was asked for only makes the identities harder to meet.
        var floor = Math.Min(now.Complementarity, 0.3 * settings.GapTolerance * now.Size);
        var target = Math.Max(floor, Math.Pow(Math.Clamp(left, 0, 1), power) * now.Complementarity) / point.Order;

        // What a step leaves of the residual far from the optimum, later steps remove at no cost.
        var far = now.Gap > Math.Max(0.5, 100 * settings.GapTolerance);
        var allowed = Math.Max(1e-3 * now.Residual, far ? 1e-5 : 0.03 * settings.FeasibilityTolerance);
        var reach = point.Aim(target, correct: 1, allowed);
        if (reach.Shorter < predicted.Shorter / 2)
        {
            // The prediction went wrong too soon for its second-order term to be believed in full.
            point.Aim(0, correct: 0, double.PositiveInfinity);
            reach = point.Aim(target, correct: predicted.Shorter * predicted.Shorter, allowed);
        }

        for (var k = 0; k < point.Correctors && reach.Shorter < LongEnough; k++)
        {
            var bent = point.Recentre(
                Math.Min(1, reach.Primal + Lengthening), Math.Min(1, reach.Dual + Lengthening), target, allowed);
            if (!(bent.Area > reach.Area))
            {
                point.Undo();
                break;
            }

            reach = bent;
        }

        var fraction = 0.9 + 0.09 * reach.Shorter;
        return (Math.Min(1, fraction * reach.Primal), Math.Min(1, fraction * reach.Dual));
    }
}
