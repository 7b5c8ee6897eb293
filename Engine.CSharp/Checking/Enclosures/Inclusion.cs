using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Checking.Enclosures;

/// <summary>
/// The dynamics on one piece as polynomials in scaled variables. At each point of the piece, and for each value of the
/// signals, the true rates equal these for some values in [-1, 1] of the doubt variables, which enter affinely. Rates
/// are those of the user's states and errors, in the piece's time. Not for use from two threads.
/// </summary>
/// <param name="design">The plant, its envelope and the error's bound.</param>
/// <param name="terms">The design's terms.</param>
/// <param name="span">The piece's stretch of time, in fractions of the horizon.</param>
/// <param name="frame">Where the plant is, or null where only the envelope bounds it.</param>
internal sealed class Inclusion(Design design, Terms terms, Interval span, Frame? frame)
{
    // Parts of a product can cancel, so working above the order that is kept often gives a tighter enclosure.
    private const int ExtraOrder = 2;

    private readonly Plant plant = design.Plant;
    private readonly Dictionary<(Expression, Interval), Approximation> approximations = [];

    /// <summary>The plant's rates, as polynomials of degree <paramref name="order"/> at most.</summary>
    /// <exception cref="UndefinedException">A term is not known to be defined and bounded on the piece.</exception>
    public Polynomial[] PlantRates(int order)
    {
        var tightest = Encloser(Variables(errors: null), order);
        return Combine(terms.Groups.Select((group, g) => group.Column.Take(plant.States.Count).All(c => c.IsZero)
            ? 0
            : WithDoubt(tightest(group.Formula, secant => secant.Value), Scaled.RateDoubt(g))))[..plant.States.Count];
    }

    /// <summary>The error's rates, with slopes of degree <paramref name="order"/> at most.</summary>
    /// <param name="errors">The error in scaled variables. It must stay in the box around its bound.</param>
    /// <param name="gain">The gain's entries, row by row.</param>
    /// <param name="order">The degree of the slopes. At zero, the plant's state drops out.</param>
    /// <exception cref="UndefinedException">
    /// A term is not known to be defined, with bounded slopes, on the piece.
    /// </exception>
    public Polynomial[] ErrorRates(IReadOnlyList<Polynomial> errors, IReadOnlyList<Rational> gain, int order)
    {
        var variables = Variables(errors);
        var tightest = Encloser(variables, order);
        var differences = plant.States.Zip(errors, (x, e) => (Variable: x, Difference: new Enclosure(e, 0)))
            .Concat(plant.Signals.Where(signal => !signal.IsKnown).Select(d => (d.Variable, Difference: Offset(d))))
            .ToList();
        var rows = Combine(terms.Groups.Select((group, g) => Polynomial.Sum(differences.Select((d, j) =>
        {
            if (!group.Formula.Variables.Contains(d.Variable))
            {
                return Polynomial.Zero;
            }

            // The difference itself is in doubt only for a signal whose range has irrational ends.
            var index = 2 * (g * differences.Count + j);
            return WithDoubt(tightest(group.Formula, secant => secant.Slopes[d.Variable]), Scaled.SlopeDoubt(index))
                * WithDoubt(d.Difference, Scaled.SlopeDoubt(index + 1));
        }))));
        var (n, m) = (plant.States.Count, plant.Outputs.Count);
        return [.. rows.Take(n)
            .Select((row, i) => row - Polynomial.Sum(rows.Skip(n).Select((y, j) => gain[i * m + j] * y)))];
    }

    private static Polynomial WithDoubt(Enclosure enclosure, Variable doubt) =>
        enclosure.Centre + enclosure.Radius * (Polynomial)doubt;

    private static Enclosure Constant(Expression value) => Enclosure.Of(value.Enclose());

    /// <summary>
    /// Encloses a chosen part of a formula's secant at the given order, in the tightest of a few ways.
    /// </summary>
    private Func<Expression, Func<Secant, Enclosure?>, Enclosure> Encloser(
        Dictionary<Variable, Secant> variables, int order)
    {
        SecantArithmetic Way(int degree, bool lumps) =>
            new(degree, lumps, variable => variables[variable], approximations);
        SecantArithmetic[] ways = [Way(order, false), Way(order + ExtraOrder, false), Way(order, true)];
        foreach (var atom in terms.Atoms)
        {
            ways[0].Evaluate(atom);
        }

        return (formula, part) =>
        {
            Enclosure Read(SecantArithmetic way) =>
                part(way.Evaluate(formula))?.Tightest(order) ?? throw new UndefinedException("a term has no bound");

            var plain = Read(ways[0]);
            return plain.Radius.IsZero ? plain : ways.Select(Read).MinBy(enclosure => enclosure.Radius)!;
        };
    }

    private Polynomial[] Combine(IEnumerable<Polynomial> values)
    {
        var scaled = values.Select(value => value * span.Radius).ToArray();
        return [.. Enumerable.Range(0, plant.States.Count + plant.Outputs.Count).Select(row =>
            Polynomial.Sum(terms.Groups.Zip(scaled, (group, value) => value * group.Column[row])))];
    }

    /// <summary>A signal less its midpoint.</summary>
    private Enclosure Offset(Signal signal) =>
        Enclosure.Multiply(Constant(signal.Radius), new(Scaled.Signal(SignalIndex(signal)), 0), order: 1)!;

    /// <summary>
    /// Signals are numbered by name, so a certificate does not depend on the order of their statements.
    /// </summary>
    private int SignalIndex(Signal signal) =>
        plant.Signals.Count(other => Variable.Compare(other.Variable, signal.Variable) < 0);

    private Dictionary<Variable, Secant> Variables(IReadOnlyList<Polynomial>? errors)
    {
        var fraction = new Enclosure(span.Mid + span.Radius * (Polynomial)Scaled.Time, 0, span);
        var variables = new Dictionary<Variable, Secant>
        {
            [Plant.Time] = Secant.Shared(Enclosure.Multiply(Constant(design.Horizon), fraction, order: 1)),
        };
        foreach (var signal in plant.Signals)
        {
            var value = Enclosure.Add(Constant(signal.Mid), Offset(signal))!.Within(
                signal.Lo.Enclose().Hull(signal.Hi.Enclose()));
            variables[signal.Variable] = signal.IsKnown || errors is null
                ? Secant.Shared(value)
                : Secant.Of(signal.Variable, value, Constant(signal.Mid));
        }

        var errorBox = RationalRegion.BoxAround(design.Bound);
        var states = frame?.Point([.. plant.States.Select((_, i) => Scaled.State(i))]);
        foreach (var (i, x) in plant.States.Index())
        {
            var value = states is null ? null : new Enclosure(states[i], 0, frame!.Limits[i]);
            if (design.Envelope is { } envelope && envelope.Box.TryGetValue(x, out var vouched))
            {
                value = value?.Within(vouched) ?? Enclosure.Of(vouched);
            }

            variables[x] = errors is null
                ? Secant.Shared(value)
                : Secant.Of(x, value, Enclosure.Add(value, new(-errors[i], 0, -errorBox[plant.Errors[i]])));
        }

        return variables;
    }
}
