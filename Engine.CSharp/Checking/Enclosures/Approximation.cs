using System.Collections.Concurrent;
using Obsynth.Algebra;

namespace Obsynth.Checking.Enclosures;

/// <summary>
/// Polynomials close to a function of one variable on an interval, with proved bounds on the difference. They are in
/// the variable scaled to [-1, 1]. How they are chosen does not matter for soundness.
/// </summary>
internal sealed class Approximation
{
    private const int CellCount = 32;
    private const int CoefficientBits = 40;

    // Cells of [-1, 1] that crowd towards its ends, which brings a least-squares fit close to the best uniform one.
    private static readonly Interval[] Cells =
        [.. Enumerable.Range(0, CellCount).Select(i => new Interval(Edge(i), Edge(i + 1)))];

    private static readonly ConcurrentDictionary<int, Rational[][]> InverseNormalMatrices = new();

    private readonly Lazy<(Interval AtMid, Interval Values, Interval? Slopes)[]> table;
    private readonly Dictionary<int, (Polynomial Polynomial, Interval[] Misses)> fits = [];

    /// <exception cref="UndefinedException">The function is not known to be defined on the whole interval.</exception>
    public Approximation(Expression function, Interval interval)
    {
        Range = function.Enclose(_ => interval);
        var slope = function.Derivative(Argument);
        Interval Unscaled(Interval cell) =>
            (interval.Mid + interval.Radius * cell).Rounded().Intersect(interval)!.Value;
        table = new(() => Array.ConvertAll(Cells, cell => (
            function.Enclose(_ => Unscaled(cell.Mid)),
            function.Enclose(_ => Unscaled(cell)),
            TryEnclose(slope, Unscaled(cell)) * interval.Radius)));
    }

    /// <summary>The variable that functions, and their approximations, are written in.</summary>
    public static Variable Argument { get; } = new("#z");

    /// <summary>Holds every value of the function.</summary>
    public Interval Range { get; }

    /// <summary>A polynomial of at most this degree, and how far the function can be from it.</summary>
    public (Polynomial Polynomial, Rational Radius) Fit(int degree)
    {
        if (degree == 0)
        {
            return (Range.Mid, Range.Radius);
        }

        var (fit, miss) = Fit(degree, Interval.Unit);
        var shift = miss.Mid.RoundDown(CoefficientBits);
        return (fit + shift, (miss - shift).Magnitude);
    }

    /// <summary>A polynomial of at most this degree, and the function less it on a part of [-1, 1].</summary>
    public (Polynomial Polynomial, Interval Miss) Fit(int degree, Interval part)
    {
        if (!fits.TryGetValue(degree, out var fit))
        {
            var polynomial = LeastSquares(degree);
            fits[degree] = fit = (polynomial, Misses(polynomial));
        }

        return (fit.Polynomial,
            fit.Misses.Where((_, i) => Cells[i].Intersect(part) is not null).Aggregate((a, b) => a.Hull(b)));
    }

    private static Rational Edge(int i)
    {
        var s = new Rational(2 * i, CellCount) - 1;
        return Rational.Dyadic((s * (3 - s * s) / 2).Floor(16), -16);
    }

    private static Interval? TryEnclose(Expression function, Interval interval)
    {
        try
        {
            return function.Enclose(_ => interval);
        }
        catch (UndefinedException)
        {
            return null;
        }
    }

    private static Rational Total(IEnumerable<Rational> values) => values.Aggregate((a, b) => a + b);

    /// <summary>It is rounded, as sums of its exact entries would take most of a check's time.</summary>
    private static Rational[][] InverseNormalMatrix(int size)
    {
        Rational Moment(int power) => Total(Cells.Select(cell => cell.Mid.Pow(power)));
        var normal = Enumerable.Range(0, size).Select(i => Enumerable.Range(i, size).Select(Moment).ToArray());
        return [.. RationalMatrix.Invert([.. normal])!.Select(row => Array.ConvertAll(row, a => a.RoundDown(96)))];
    }

    private Polynomial LeastSquares(int degree)
    {
        var moments = Enumerable.Range(0, degree + 1)
            .Select(power => Total(Cells.Zip(table.Value, (cell, f) => cell.Mid.Pow(power) * f.AtMid.Lo.RoundDown(64))))
            .ToArray();
        return new(InverseNormalMatrices.GetOrAdd(degree + 1, InverseNormalMatrix).Select((row, power) =>
            (Monomial.Of(Argument, power), Total(row.Zip(moments, (a, b) => a * b)).RoundDown(CoefficientBits))));
    }

    /// <summary>Encloses the difference on each cell, directly and by the mean value theorem.</summary>
    private Interval[] Misses(Polynomial fit)
    {
        var slope = fit.Derivative(Argument);
        return [.. Cells.Zip(table.Value, (cell, f) =>
        {
            var direct = f.Values - fit.Range(_ => cell);
            var meanValue =
                f.AtMid - fit.Range(_ => cell.Mid) + (f.Slopes - slope.Range(_ => cell)) * (cell - cell.Mid);
            return (meanValue?.Intersect(direct) ?? direct).Rounded();
        })];
    }
}
