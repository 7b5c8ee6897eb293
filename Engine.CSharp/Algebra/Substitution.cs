using System.Collections.Concurrent;

namespace Obsynth.Algebra;

/// <summary>A change of variables that remembers the image of each monomial. Threads may share it.</summary>
internal sealed class Substitution(IReadOnlyDictionary<Variable, Polynomial> replacements)
{
    private readonly ConcurrentDictionary<Monomial, Polynomial> images = new() { [Monomial.One] = Polynomial.One };

    public Polynomial Apply(Polynomial polynomial) => new(polynomial.Terms.SelectMany(term =>
    {
        var kept = term.Monomial.Where(variable => !replacements.ContainsKey(variable));
        return Image(term.Monomial.Where(replacements.ContainsKey)).Terms
            .Select(image => (kept * image.Monomial, term.Coefficient * image.Coefficient));
    }));

    private Polynomial Image(Monomial monomial)
    {
        if (!images.TryGetValue(monomial, out var image))
        {
            var (variable, power) = monomial.Factors[^1];
            images[monomial] = image = Image(monomial.With(variable, power - 1)) * replacements[variable];
        }

        return image;
    }
}
