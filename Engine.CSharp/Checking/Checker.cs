using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Checking;

/// <summary>What the checker made of a certificate.</summary>
/// <param name="Valid">Whether it proves its claim for the design.</param>
/// <param name="Reason">The first condition that fails, where one does.</param>
/// <param name="Gain">The gain that it is for, where that fits the design.</param>
/// <param name="ProvedSet">Conditions on the initial error under which it is proved good; null unless valid.</param>
public sealed record Verdict(bool Valid, string? Reason, Gain? Gain, IReadOnlyList<string>? ProvedSet);

/// <summary>
/// Decides, in exact arithmetic and with no solver, whether a certificate proves its claim for a design.
/// </summary>
public static class Checker
{
    /// <summary>Checks a certificate.</summary>
    /// <param name="design">The design, from which every condition is derived.</param>
    /// <param name="certificate">The witnesses.</param>
    /// <param name="threads">How many threads to use; all cores by default.</param>
    /// <param name="cancellation">Stops the check.</param>
    /// <exception cref="LimitException">The certificate asks for more algebra than the limits allow.</exception>
    public static Verdict Check(
        Design design, Certificate certificate, int? threads = null, CancellationToken cancellation = default)
    {
        Gain? gain = null;
        try
        {
            gain = new(design.Plant, certificate.Gain);
            var (set, plant, error) = (certificate.Set, certificate.Plant, certificate.Error);
            RejectedException.Unless(
                set.All(w => w.Variables.All(design.Plant.Errors.Contains)),
                "the set is not one of this design's errors");
            var cores = Math.Max(1, threads ?? Environment.ProcessorCount);
            if (plant is not null)
            {
                TubeCheck.Run(Tube.OfPlant(design, plant.Pieces), [], plant, cores, cancellation);
            }

            TubeCheck.Run(
                Tube.OfError(design, error.Pieces, gain.Exact, plant?.Pieces), set, error, cores, cancellation);
            return new(true, null, gain, ProvedSet.Text(design, set));
        }
        catch (Exception failure) when (failure is RejectedException or UndefinedException or DesignException)
        {
            return new(false, failure.Message, gain, null);
        }
    }
}
