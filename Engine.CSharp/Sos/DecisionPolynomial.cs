using Obsynth.Algebra;

namespace Obsynth.Sos;

/// <summary>
/// An immutable polynomial whose coefficients are affine in the unknowns of one <see cref="SosProgram"/>. Its
/// arithmetic is in floating point.
/// </summary>
public sealed class DecisionPolynomial
{
    internal DecisionPolynomial(SosProgram? owner, Dictionary<Monomial, LinearForm> terms) =>
        (Owner, Terms) = (owner, terms);

    /// <summary>The monomials whose coefficient can differ from zero.</summary>
    public IReadOnlyCollection<Monomial> Support => Terms.Keys;

    /// <summary>The highest degree in the support.</summary>
    public int Degree => Terms.Count == 0 ? 0 : Terms.Keys.Max(monomial => monomial.Degree);

    /// <summary>The variables that occur, by name.</summary>
    public IReadOnlyList<Variable> Variables => field ??= VariablesOf(Terms.Keys);

    /// <summary>Null where the polynomial is known.</summary>
    internal SosProgram? Owner { get; }

    /// <summary>Holds no zero form, in order of insertion.</summary>
    internal Dictionary<Monomial, LinearForm> Terms { get; }

    /// <summary>A known polynomial.</summary>
    public static implicit operator DecisionPolynomial(Polynomial polynomial)
    {
        var sum = new TermSum(null);
        foreach (var (monomial, coefficient) in polynomial.Terms)
        {
            sum.Add(monomial, coefficient.ToDouble(), LinearForm.Of(LinearForm.Unit));
        }

        return sum.Total();
    }

    /// <summary>A known constant.</summary>
    public static implicit operator DecisionPolynomial(double value) =>
        new TermSum(null).Add(Monomial.One, value, LinearForm.Of(LinearForm.Unit)).Total();

    /// <summary>The sum.</summary>
    public static DecisionPolynomial operator +(DecisionPolynomial a, DecisionPolynomial b) => Sum([a, b]);

    /// <summary>The difference.</summary>
    public static DecisionPolynomial operator -(DecisionPolynomial a, DecisionPolynomial b) =>
        new TermSum(null).Add(a, 1).Add(b, -1).Total();

    /// <summary>The negation.</summary>
    public static DecisionPolynomial operator -(DecisionPolynomial a) => a * -1.0;

    /// <summary>The product with a number.</summary>
    public static DecisionPolynomial operator *(DecisionPolynomial a, double b) => new TermSum(null).Add(a, b).Total();

    /// <summary>The product with a number.</summary>
    public static DecisionPolynomial operator *(double a, DecisionPolynomial b) => b * a;

    /// <summary>The product with a known polynomial.</summary>
    public static DecisionPolynomial operator *(DecisionPolynomial a, Polynomial b) =>
        new TermSum(null).AddProduct(a, b).Total();

    /// <summary>The product with a known polynomial.</summary>
    public static DecisionPolynomial operator *(Polynomial a, DecisionPolynomial b) => b * a;

    /// <summary>The sum of many.</summary>
    public static DecisionPolynomial Sum(IEnumerable<DecisionPolynomial> summands) =>
        summands.Aggregate(new TermSum(null), (sum, summand) => sum.Add(summand, 1)).Total();

    /// <summary>Applies the linear map that has these images of monomials, such as an integral.</summary>
    public DecisionPolynomial Map(Func<Monomial, Polynomial> image) => MapKnown(monomial => image(monomial));

    /// <summary>Applies the linear functional that has these values on monomials. The result has degree 0.</summary>
    public DecisionPolynomial Apply(Func<Monomial, double> functional) =>
        MapTerms(monomial => (Monomial.One, functional(monomial)));

    /// <summary>Replaces one variable.</summary>
    public DecisionPolynomial At(Variable variable, Polynomial value) =>
        Substitute(new Dictionary<Variable, Polynomial> { [variable] = value });

    /// <summary>Replaces the listed variables, all at once.</summary>
    public DecisionPolynomial Substitute(IReadOnlyDictionary<Variable, Polynomial> replacements)
    {
        var values = Variables.ToDictionary(
            variable => variable,
            variable => (DecisionPolynomial)(replacements.GetValueOrDefault(variable) ?? variable));
        var images = new Dictionary<Monomial, DecisionPolynomial> { [Monomial.One] = 1.0 };
        DecisionPolynomial Image(Monomial monomial)
        {
            if (!images.TryGetValue(monomial, out var image))
            {
                var (variable, power) = monomial.Factors[^1];
                var lower = Image(monomial.With(variable, power - 1));
                images[monomial] = image = new TermSum(null).AddProduct(lower, values[variable]).Total();
            }

            return image;
        }

        return MapKnown(Image);
    }

    /// <summary>The partial derivative.</summary>
    public DecisionPolynomial Derivative(Variable variable) => MapTerms(monomial =>
        monomial.PowerOf(variable) is > 0 and var power ? (monomial.With(variable, power - 1), power) : (monomial, 0));

    /// <summary>The derivative along a vector field, which gives the rate of each variable that moves.</summary>
    public DecisionPolynomial LieDerivative(IReadOnlyDictionary<Variable, Polynomial> rates) => Variables
        .Where(rates.ContainsKey)
        .Aggregate(new TermSum(Owner), (sum, variable) => sum.AddProduct(Derivative(variable), rates[variable]))
        .Total();

    internal static Variable[] VariablesOf(IEnumerable<Monomial> monomials)
    {
        var variables = new HashSet<Variable>();
        foreach (var monomial in monomials)
        {
            for (var i = 0; i < monomial.Factors.Count; i++)
            {
                variables.Add(monomial.Factors[i].Variable);
            }
        }

        return [.. variables.Order(Variable.ByName)];
    }

    /// <summary>Applies a linear map that takes each monomial to a multiple of one.</summary>
    internal DecisionPolynomial MapTerms(Func<Monomial, (Monomial Monomial, double Scale)> image)
    {
        var sum = new TermSum(Owner);
        foreach (var (monomial, form) in Terms)
        {
            var (target, scale) = image(monomial);
            sum.Add(target, scale, form);
        }

        return sum.Total();
    }

    private DecisionPolynomial MapKnown(Func<Monomial, DecisionPolynomial> image)
    {
        var sum = new TermSum(Owner);
        foreach (var (monomial, form) in Terms)
        {
            foreach (var (target, scale) in image(monomial).Terms)
            {
                sum.Add(target, scale.Constant, form);
            }
        }

        return sum.Total();
    }
}
