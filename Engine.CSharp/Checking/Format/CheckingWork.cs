using Obsynth.Algebra;

namespace Obsynth.Checking.Format;

/// <summary>
/// Refuses a short certificate that would take long to check. The checker writes the set and the funnels in other
/// coordinates, which fills in their missing terms and multiplies the frames' numbers together.
/// </summary>
internal static class CheckingWork
{
    private const int MaxTerms = 50_000, MaxWork = 2_000_000;

    // Arithmetic costs about the same for all numbers up to this long, and by the square of the length beyond.
    private const double ShortBits = 1000;

    /// <exception cref="LimitException">It is past a limit.</exception>
    public static void RequireModest(Certificate certificate)
    {
        Evidence[] tubes = certificate.Plant is { } plant ? [plant, certificate.Error] : [certificate.Error];
        var frames = tubes.SelectMany(tube => tube.Pieces, (_, piece) => piece.Frame).ToList();
        var states = frames.Select(frame => frame.Centre.Count).Append(1).Max();
        var bits = frames
            .SelectMany(frame => frame.Centre.SelectMany(c => c.Terms, (_, term) => term.Coefficient)
                .Concat(frame.Shape.SelectMany(row => row)))
            .Select(number => number.BitLength).Append(1).Max();

        double Work(Polynomial polynomial)
        {
            Limits.Require(polynomial.Variables.Count, 2 * Limits.States + 1, "variables in one polynomial");
            var terms = polynomial.Variables.GroupBy(Scaled.Kind).Aggregate(1.0, (product, kind) =>
                product * Monomial.Count(kind.Key == 't' ? 1 : states, polynomial.DegreeIn([.. kind])));
            Limits.Require(terms, MaxTerms, "terms of a certificate's polynomial in any coordinates");
            return terms * Math.Max(1, Math.Pow(polynomial.Degree * states * bits / ShortBits, 2));
        }

        // The set is written anew for each funnel's start.
        var work = certificate.Set.Sum(Work) * (1 + certificate.Error.Funnels.Count)
            + tubes.SelectMany(tube => tube.Funnels).SelectMany(funnel => funnel.Values).Sum(Work);
        Limits.Require(work, MaxWork, "the work of changing a certificate's coordinates");
    }
}
