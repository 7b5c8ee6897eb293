using Obsynth.Algebra;
using Obsynth.Checking;
using Obsynth.Checking.Enclosures;
using Obsynth.Model;

namespace Obsynth.Outer;

/// <summary>The motion of time, plant and error as polynomials in the coordinates of their charts.</summary>
/// <param name="States">Where the plant stays, in the states that the rates hold.</param>
/// <param name="Rates">
/// The rates, all times one positive denominator. They are affine in each doubt, and true for some doubts in [−1, 1].
/// </param>
/// <param name="LeastDenominator">A lower bound of that denominator.</param>
internal sealed record Dynamics(Chart States, IReadOnlyDictionary<Variable, Polynomial> Rates, double LeastDenominator)
{
    public Variable[] Doubts { get; } =
        [.. Rates.Values.SelectMany(rate => rate.Variables).Where(Scaled.Is).Distinct()];

    /// <summary>How much the doubts can change the rates in all.</summary>
    public double Doubt => Rates.Values.SelectMany(rate => rate.Terms)
        .Sum(term => term.Monomial.DegreeIn(Doubts) > 0 ? Math.Abs(term.Coefficient.ToDouble()) : 0);

    /// <summary>The rates at each corner of the doubts.</summary>
    public IEnumerable<IReadOnlyDictionary<Variable, Polynomial>> Corners =>
        Doubts.Aggregate((IEnumerable<IReadOnlyDictionary<Variable, Polynomial>>)[Rates], (corners, doubt) =>
            from rates in corners
            from end in (int[])[-1, 1]
            select rates.ToDictionary(rate => rate.Key, rate => rate.Value.At(doubt, end)));

    /// <summary>The states that the error depends on, directly or through others.</summary>
    public static Variable[] NeededStates(Plant plant)
    {
        var (expansion, needed) = (new Expansion(), new List<Variable>());
        void Add(Expression rate) =>
            needed.AddRange(
                [.. expansion.Restore(expansion.Expand(rate)).Variables.Intersect(plant.States).Except(needed)]);

        plant.ErrorRates.ToList().ForEach(Add);
        for (var k = 0; k < needed.Count; k++)
        {
            Add(plant.States.Zip(plant.Rates).First(state => state.First == needed[k]).Second);
        }

        return [.. plant.States.Where(needed.Contains)];
    }

    /// <summary>
    /// The true dynamics of a plant without signals. Null unless they are polynomial, or rational with denominators
    /// that keep their sign.
    /// </summary>
    public static Dynamics? Exact(Design design, Chart plantRange)
    {
        var (plant, needed) = (design.Plant, NeededStates(design.Plant));
        var (states, errors) = (plantRange.Onto(needed), Chart.Of(design.Bound));
        var point = states.ToUser.Concat(errors.ToUser).Concat(Chart.Of(design.Gains).ToUser).ToDictionary();
        var half = design.Horizon.Enclose().Mid / 2;
        point[Plant.Time] = half * (1 + (Polynomial)Plant.Time);

        var expansion = new Expansion();
        var rates = plant.States.Zip(plant.Rates).Where(state => states.Free.Contains(state.First))
            .Select(state => (Variable: state.First, Rate: state.Second, states.Box[state.First].Radius))
            .Concat(plant.Errors.Zip(plant.ErrorRates, (e, rate) => (Variable: e, Rate: rate, errors.Box[e].Radius)))
            .ToDictionary(z => z.Variable, z => expansion.Expand(z.Rate) * (half / z.Radius));
        rates[Plant.Time] = 1;
        var least = 1.0;
        foreach (var name in expansion.Atoms.Keys.Intersect(rates.Values.SelectMany(rate => rate.Variables)).ToList())
        {
            var atom = expansion.Atoms[name];
            if (atom.IsConstant)
            {
                point[name] = atom.Enclose().Mid;
            }
            else if (atom.Operation == Operation.Power && Denominator(atom.Arguments[0], point) is var (divisor, range))
            {
                var power = rates.Values.Max(rate => rate.DegreeIn(name));
                var size = (range.Lo.Sign > 0 ? range.Hi : range.Lo).Pow(power);
                rates = rates.ToDictionary(rate => rate.Key, rate => Cleared(rate.Value, name, divisor, power) / size);
                least *= Math.Pow((range.Abs().Lo / range.Magnitude).ToDouble(), power);
            }
            else
            {
                return null;
            }
        }

        var scaling = new Substitution(point);
        return new(states, rates.ToDictionary(rate => rate.Key, rate => scaling.Apply(rate.Value)), least);
    }

    /// <summary>
    /// Dynamics that hold the true ones, with each slope between constants, so that the plant drops out.
    /// </summary>
    /// <param name="design">A design without signals.</param>
    /// <param name="plantRange">Where the plant stays; null for anywhere in its envelope.</param>
    /// <exception cref="UndefinedException">A term has no bounded slope there.</exception>
    public static Dynamics Enclosed(Design design, Chart? plantRange)
    {
        var (plant, errors, gains) = (design.Plant, Chart.Of(design.Bound), Chart.Of(design.Gains));
        var inclusion = new Inclusion(
            design, new(design), new(0, 1), plantRange is null ? null : Around(plant, plantRange));
        Polynomial[] point = [.. plant.Errors.Select(e => errors.ToUser[e])];
        Polynomial[] WithUnit(Variable? entry) =>
            inclusion.ErrorRates(point, [.. plant.GainEntries.Select(l => l == entry ? Rational.One : 0)], order: 0);

        // The rates are affine in the gain.
        var (open, closed) = (WithUnit(null), plant.GainEntries.ToDictionary(l => l, WithUnit));
        Polynomial Feedback(int i) => Polynomial.Sum(closed.Select(l => gains.ToUser[l.Key] * (l.Value[i] - open[i])));
        var rates = plant.Errors.Select(
            (e, i) => (e, WithoutRoundingDoubts((open[i] + Feedback(i)) / errors.Box[e].Radius)));
        return new(new([], errors.Box, []), rates.Append((Plant.Time, 1)).ToDictionary(), 1);
    }

    /// <summary>
    /// A rate times a power of a divisor, where a variable in it stands for the divisor's reciprocal.
    /// </summary>
    private static Polynomial Cleared(Polynomial rate, Variable reciprocal, Polynomial divisor, int power) =>
        Polynomial.Sum(Enumerable.Range(0, power + 1).Select(k =>
            rate.Where(m => m.PowerOf(reciprocal) == k).At(reciprocal, 1) * divisor.Pow(power - k)));

    private static Frame Around(Plant plant, Chart range)
    {
        var box = plant.States.Select(x => range.Box[x]).ToArray();
        Rational Reach(int i) => box.Length * Rational.Max(box[i].Radius, Rational.Dyadic(1, -60));
        return new(
            [.. box.Select(side => (Polynomial)side.Mid)],
            [.. box.Select((_, i) => box.Select((_, j) => i == j ? Reach(i) : Rational.Zero).ToArray())],
            [.. box.Select(side => (Interval?)side)]);
    }

    // The doubt in a constant such as π is far below the solver's own rounding, and would double the corners.
    private static Polynomial WithoutRoundingDoubts(Polynomial rate) =>
        new(rate.Terms.Where(term => term.Coefficient.Magnitude > -50));

    private static (Polynomial, Interval)? Denominator(Expression formula, Dictionary<Variable, Polynomial> point) =>
        IntervalPolynomial.From(formula) is { Mid: var divisor }
        && divisor.Substitute(point).RangeOnUnitBox() is var range && !range.Contains(0)
            ? (divisor, range)
            : null;
}
