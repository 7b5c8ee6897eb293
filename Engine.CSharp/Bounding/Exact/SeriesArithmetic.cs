using Obsynth.Algebra;
using Obsynth.Checking.Enclosures;

namespace Obsynth.Bounding;

/// <summary>Evaluates formulas on series. Not for use from two threads.</summary>
internal sealed class SeriesArithmetic(IReadOnlyDictionary<Variable, Series> values)
{
    private const int MostDegree = 12, FittedDegree = 6, LargestDerivative = 400;

    // A remainder this many bits below the function's variation is small enough; and one that a fit cannot improve on.
    private const int AmpleBits = 22, FairBits = 11;

    private static readonly Expression Z = Approximation.Argument;
    private readonly Dictionary<Expression, Series> known = [];

    /// <exception cref="UndefinedException">An argument is not known to stay in its function's domain.</exception>
    public Series Evaluate(Expression formula) => formula.Fold(Combine, known);

    private static Series Abs(Series x) =>
        x.Range.Lo.Sign >= 0 ? x : x.Range.Hi.Sign <= 0 ? x * Series.MinusOne : Apply(Expression.Abs(Z), x);

    /// <summary>A polynomial in the argument's place within its range, plus a proved remainder.</summary>
    private static Series Apply(Expression function, Series x)
    {
        var range = x.Range.Rounded();
        var image = function.Enclose(_ => range);
        if (range.Radius.IsZero || image.Radius.IsZero)
        {
            return Series.Of(image);
        }

        var (coefficients, remainder) = Taylor(function, range, image);
        if (remainder.Magnitude > image.Radius.Magnitude - FairBits
            && new Approximation(function, range).Fit(FittedDegree) is var (fit, radius) && radius < remainder)
        {
            var powers = Enumerable.Range(0, FittedDegree + 1).Select(k => Monomial.Of(Approximation.Argument, k));
            (coefficients, remainder) = ([.. powers.Select(power => (Interval)fit[power])], radius);
        }

        var place = (x - Series.Of(range.Mid)) * Series.Of(1 / range.Radius);
        return Enumerable.Reverse(coefficients).Select(Series.Of).Aggregate((sum, next) => sum * place + next)
            + Series.Of(Interval.Around(0, remainder));
    }

    /// <summary>The expansion about the middle of the range that has the least bound on Lagrange's remainder.</summary>
    private static (Interval[] Coefficients, Rational Remainder) Taylor(
        Expression function, Interval range, Interval image)
    {
        (Interval[] Coefficients, Rational Remainder) best = ([image.Mid], image.Radius);
        var (coefficients, factor) = (new List<Interval>(), Rational.One);
        try
        {
            // The slope of abs jumps, so it has no such expansion.
            while (function.Operation != Operation.Abs && coefficients.Count <= MostDegree
                && function.Size < LargestDerivative && best.Remainder.Magnitude > image.Radius.Magnitude - AmpleBits)
            {
                coefficients.Add((function.Enclose(_ => range.Mid) * factor).Rounded());
                function = function.Derivative(Approximation.Argument);
                factor = factor * range.Radius / coefficients.Count;
                var remainder = (function.Enclose(_ => range).Magnitude * factor).RoundUp(32);
                best = remainder < best.Remainder ? ([.. coefficients], remainder) : best;
            }
        }
        catch (UndefinedException)
        {
            // A derivative has no bound here, as that of a root has none at zero. The lower degrees still hold.
        }

        return best;
    }

    private Series Combine(Expression node, Series[] inner) => node.Operation switch
    {
        _ when node.IsConstant => Series.Of(node.Enclose()),
        Operation.Symbol => values[node.Symbol!],
        Operation.Sum => Series.Sum(inner),
        Operation.Product => inner.Aggregate((a, b) => a * b),
        Operation.Power when node.Exponent > 0 => Enumerable.Repeat(inner[0], node.Exponent).Aggregate((a, b) => a * b),
        Operation.Abs => Abs(inner[0]),
        Operation.Max => (inner[0] + inner[1] + Abs(inner[0] - inner[1])) * Series.Of(new Rational(1, 2)),
        Operation.Min => (inner[0] + inner[1] - Abs(inner[0] - inner[1])) * Series.Of(new Rational(1, 2)),
        _ => Apply(node.With([Z]), inner[0]),
    };
}
