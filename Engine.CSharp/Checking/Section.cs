using Obsynth.Algebra;
using Obsynth.Checking.Enclosures;
using Obsynth.Model;

namespace Obsynth.Checking;

/// <summary>One piece of a tube in its own scaled variables: where motions can be in it, and how they move.</summary>
internal sealed class Section
{
    private readonly Frame? plant, error;
    private readonly IReadOnlyList<Rational> gain;
    private readonly Inclusion inclusion;
    private readonly Dictionary<int, Polynomial[]> plantRates = [];
    private readonly Dictionary<int, Polynomial[]> errorRates = [];

    public Section(Design design, Terms terms, Interval span, Frame? plant, Frame? error, IReadOnlyList<Rational> gain)
    {
        (this.plant, this.error, this.gain) = (plant, error, gain);
        var indices = Enumerable.Range(0, design.Plant.States.Count);
        StateCoordinates = plant is null ? [] : [.. indices.Select(Scaled.State)];
        ErrorCoordinates = error is null ? [] : [.. indices.Select(Scaled.Error)];
        (States, Errors) = (plant?.Point(StateCoordinates) ?? [], error?.Point(ErrorCoordinates) ?? []);
        Point = design.Plant.States.Zip(States).Concat(design.Plant.Errors.Zip(Errors)).ToDictionary();
        inclusion = new(design, terms, span, plant);
        var bound = error is null ? [] : RationalRegion.Inner(design.Bound, RationalRegion.BoxAround(design.Bound));
        Bound = [.. bound.Select(margin => margin.Substitute(Point))];
        var envelope = plant is null ? [] : RationalRegion.Outer(design.Envelope);
        var limits = plant?.WithinLimits(States) ?? [];
        Domain = new([
            .. Domain.Balls("plant tube", [.. StateCoordinates]),
            .. Domain.Balls("error tube", [.. ErrorCoordinates]),
            .. limits.Select(limit => new Constraint(Domain.Name("limit", limit.State), limit.Margin)),
            .. Domain.Numbered("bound", Bound),
            .. Domain.Numbered("envelope", envelope.Select(margin => margin.Substitute(Point)))]);
    }

    public IReadOnlyList<Variable> StateCoordinates { get; }

    public IReadOnlyList<Variable> ErrorCoordinates { get; }

    /// <summary>The user's states in scaled variables; none where the plant has no ellipsoid.</summary>
    public IReadOnlyList<Polynomial> States { get; }

    /// <summary>The user's errors in scaled variables; none where the error has no ellipsoid.</summary>
    public IReadOnlyList<Polynomial> Errors { get; }

    /// <summary>The same, by name.</summary>
    public IReadOnlyDictionary<Variable, Polynomial> Point { get; }

    /// <summary>The conditions that the error must keep.</summary>
    public IReadOnlyList<Polynomial> Bound { get; }

    public Domain Domain { get; }

    /// <summary>
    /// The rate of time, and those of the plant's and the error's coordinates if any is among
    /// <paramref name="variables"/>.
    /// </summary>
    /// <exception cref="UndefinedException">The dynamics cannot be enclosed on this piece.</exception>
    public Dictionary<Variable, Polynomial> Rates(int order, IEnumerable<Variable> variables)
    {
        lock (inclusion)
        {
            var ofPlant = variables.Any(StateCoordinates.Contains)
                ? Cached(plantRates, () => plant!.Rates(inclusion.PlantRates(order + 1)))
                : [];
            var ofError = variables.Any(ErrorCoordinates.Contains)
                ? Cached(errorRates, () => error!.Rates(inclusion.ErrorRates(Errors, gain, order)))
                : [];
            return StateCoordinates.Zip(ofPlant).Concat(ErrorCoordinates.Zip(ofError)).Append((Scaled.Time, 1))
                .ToDictionary();
        }

        Polynomial[] Cached(Dictionary<int, Polynomial[]> cache, Func<Polynomial[]> compute) =>
            cache.TryGetValue(order, out var rates) ? rates : cache[order] = compute();
    }

    /// <summary>This piece's scaled variables at its start, for given states and errors.</summary>
    public Dictionary<Variable, Polynomial> AtStart(
        IReadOnlyList<Polynomial> states, IReadOnlyList<Polynomial> errors) =>
        StateCoordinates.Zip(plant?.CoordinatesAtStart(states) ?? [])
            .Concat(ErrorCoordinates.Zip(error?.CoordinatesAtStart(errors) ?? []))
            .Append((Scaled.Time, -1))
            .ToDictionary();
}
