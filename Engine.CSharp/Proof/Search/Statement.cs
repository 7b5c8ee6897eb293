using System.Numerics;
using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Model;
using Obsynth.Proof.Funnels;
using Obsynth.Proof.Witnesses;

namespace Obsynth.Proof.Search;

/// <summary>Turns a draft into a certificate whose set has as few and as short conditions as it can.</summary>
internal sealed class Statement(Stage stage, Workshop workshop)
{
    // The part of a set's level that is given up to shorten its coefficients.
    private const double Slack = 3e-4;

    // The part of the set that is given up for a cover of lower degree.
    private const double Simplicity = 0.003;

    private readonly IReadOnlyList<Variable> errors = stage.Tube.Design.Plant.Errors;
    private readonly List<Polynomial> set = [];

    public static Certificate Of(Draft draft, Gain gain, Workshop workshop) =>
        new Statement(draft.Stage, workshop).Write(draft, gain);

    private Certificate Write(Draft draft, Gain gain)
    {
        draft = draft.Guards.Aggregate(draft, Simplified);
        var binding = draft.Guards.ToLookup(draft.Binds);
        Funnel[] funnels =
            [.. binding[true].Select(Stated), .. binding[false].Select(guard => Implied(guard) ?? Stated(guard))];
        var (name, margin, domain) = new Entry(stage.Tube, set).Inside().Single();
        var witnesses =
            new Dictionary<string, Witness> { [name] = WitnessProgram.Positive(margin, domain, workshop) ?? Gate() };
        var evidence = new Evidence(
            stage.Tube.Pieces, witnesses, stage.Unreachable is { } zero ? [.. funnels, zero] : funnels);
        return new(stage.Tube.Design.Name, gain.Entries, set, stage.Plant, evidence);
    }

    /// <summary>Gives a guard the cover of the lowest degree that proves about as much as any.</summary>
    private Draft Simplified(Draft draft, Guard guard)
    {
        var weights = draft.Weights(guard.Duty).Select((weight, i) => stage.Gate[i] < 1 ? weight : 0).ToArray();
        if (weights.Sum() == 0)
        {
            return draft;
        }

        var degrees = Enumerable.Range(1, Guard.CoverDegree(stage, guard.Degrees) / 2)
            .Select(half => 2 * half).ToList();
        var drafts = workshop.Map(degrees, (degree, bench) => guard.Recovered(stage, degree, weights, bench))
            .OfType<Guard>().Select(draft.With).Append(draft).ToList();
        var best = drafts.Max(other => other.Score);
        return drafts.First(other => other.Score >= (1 - Simplicity) * best);
    }

    /// <summary>Adds a guard's cover to the set's conditions.</summary>
    private Funnel Stated(Guard guard)
    {
        var cover = guard.Cover.Polynomial - guard.Cover.Polynomial.ConstantTerm;
        var height = (1 - Slack) * (guard.Cover.Level - guard.Cover.Polynomial.ConstantTerm.ToDouble());
        return Entered(guard, State(cover / Rational.FromDecimal(height, 12), height));
    }

    /// <summary>Shows that the conditions so far keep a guard's cover below its level; null if that fails.</summary>
    private Funnel? Implied(Guard guard)
    {
        var margin = Rational.FromDecimal(guard.Cover.Level, 12) - guard.Cover.Polynomial;
        var domain = new Entry(stage.Tube, set).Depth().Domain;
        return WitnessProgram.Positive(margin, domain, workshop) is { } witness
            ? Entered(guard, witness.Cases[0])
            : null;
    }

    private static Funnel Entered(Guard guard, IEnumerable<Multiplier> more) =>
        guard.Funnel.Entered(guard.Cover.Witness with { Cases = [[.. guard.Cover.Witness.Cases[0], .. more]] });

    /// <summary>Adds the first frame itself to the set's conditions, a little shrunk.</summary>
    private Witness Gate()
    {
        var squares = Polynomial.Sum(stage.Errors.Select(z => (Polynomial)z * z));
        return new([], [[.. State(squares / Rational.FromDecimal(1 - Slack), 1 - Slack)]], []);
    }

    /// <summary>Adds the condition that a polynomial is at most 1, and gives a constant multiplier for it.</summary>
    private List<Multiplier> State(Polynomial scaled, double multiplier)
    {
        set.Add(Shortened(scaled));
        return [.. Rounding.Squares(Domain.Name("set", set.Count - 1), [Monomial.One], [[Math.Sqrt(multiplier)]], 0)];
    }

    /// <summary>A polynomial in the user's errors and short decimals, within half the slack of a scaled one.</summary>
    private Polynomial Shortened(Polynomial scaled)
    {
        var exact = scaled.Substitute(stage.Errors.Zip(stage.Coordinates).ToDictionary());
        var (point, box) = (stage.Tube.Sections[0].Point, stage.Tube.Design.Error.Box);
        var inBox = errors.ToDictionary(e => e, e => box[e].Mid + box[e].Radius * (Polynomial)e);
        for (var tolerance = Slack; ; tolerance /= 3)
        {
            var rounded = new Polynomial(exact.Terms.Select(term =>
            {
                var largest = term.Monomial.Evaluate(e => box[e].Magnitude.ToDouble());
                var unit = ((Rational)10).Pow((int)Math.Floor(Math.Log10(tolerance / largest)));
                return (term.Monomial, unit * (term.Coefficient / unit + new Rational(BigInteger.One, 2)).Floor());
            }));

            // The checker meets the difference in the frame's coordinates, and in those of E's box.
            if (new[] { point, inBox }.All(
                view => (rounded - exact).Substitute(view).RangeOnUnitBox().Magnitude.ToDouble() < Slack / 2))
            {
                return rounded;
            }
        }
    }
}
