using Obsynth.Algebra;

namespace Obsynth.Sos;

/// <summary>Collects the terms of a <see cref="DecisionPolynomial"/>, and adds up each monomial's once.</summary>
internal sealed class TermSum(SosProgram? owner)
{
    private readonly Dictionary<Monomial, List<ScaledForm>> terms = [];

    public TermSum Add(Monomial monomial, double scale, LinearForm form)
    {
        if (scale != 0)
        {
            if (!terms.TryGetValue(monomial, out var forms))
            {
                terms[monomial] = forms = [];
            }

            forms.Add(new(scale, form));
        }

        return this;
    }

    public TermSum Add(DecisionPolynomial polynomial, double scale, Monomial? factor = null)
    {
        owner ??= polynomial.Owner;
        owner?.RequireOwn(polynomial);
        foreach (var (monomial, form) in polynomial.Terms)
        {
            Add(factor is null ? monomial : monomial * factor, scale, form);
        }

        return this;
    }

    public TermSum AddProduct(DecisionPolynomial polynomial, DecisionPolynomial known)
    {
        foreach (var (monomial, form) in known.Terms)
        {
            Add(polynomial, form.Constant, monomial);
        }

        return this;
    }

    public DecisionPolynomial Total()
    {
        var sums = new Dictionary<Monomial, LinearForm>(terms.Count);
        foreach (var (monomial, forms) in terms)
        {
            if (LinearForm.Sum(forms) is { IsZero: false } sum)
            {
                sums[monomial] = sum;
            }
        }

        return new(owner, sums);
    }
}
