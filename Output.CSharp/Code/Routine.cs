using System.Globalization;
using Obsynth.Algebra;
using Obsynth.Model;

namespace Obsynth.Output.Code;

/// <summary>Straight-line code that computes some formulas from the arrays <c>states</c> and <c>inputs</c>.</summary>
internal sealed class Routine
{
    // Compilers limit the nesting of brackets, and so does the reader's patience.
    private const int LongestExpression = 160;

    private readonly Dialect dialect;
    private readonly Identifiers identifiers;
    private readonly Dictionary<Variable, string> names = new() { [Plant.Time] = "t" };
    private readonly Dictionary<Expression, int> uses = [];
    private readonly List<string> declarations = [];
    private int temporaries;

    public Routine(Dialect dialect, Plant plant, IReadOnlyList<Expression> formulas)
    {
        this.dialect = dialect;
        identifiers = new(name => name is "t" or "states" or "inputs" or "result" || dialect.IsReserved(name));
        var used = formulas.SelectMany(formula => formula.Variables).ToHashSet();
        UsesTime = used.Contains(Plant.Time);
        UsesStates = Unpack("states", plant.States, used);
        UsesInputs = Unpack("inputs", Observer.InputsOf(plant), used);

        foreach (var formula in formulas)
        {
            Count(formula);
        }

        var known = new Dictionary<Expression, Term>();
        Results = [.. formulas.Select(formula => formula.Fold(Write, known).Text)];
    }

    private enum Binding
    {
        Sum,
        Product,
        Call,
        Name,
    }

    public bool UsesTime { get; }

    public bool UsesStates { get; }

    public bool UsesInputs { get; }

    /// <summary>Statements that name the states and inputs in use, and the parts that occur more than once.</summary>
    public IReadOnlyList<string> Declarations => declarations;

    public IReadOnlyList<string> Results { get; }

    public static string Literal(double value)
    {
        var text = double.IsFinite(value)
            ? value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e')
            : throw new DesignException("a constant of the model is too large for double precision");
        return text.AsSpan().ContainsAny('.', 'e') ? text : text + ".0";
    }

    private static Term Constant(Rational value) =>
        value.DecimalPlaces() is null && value.BitLength <= 10
            ? new($"{Literal((double)value.Numerator)} / {Literal((double)value.Denominator)}", Binding.Product)
            : new(Literal(value.ToDouble()), value.Sign < 0 ? Binding.Product : Binding.Name);

    private static Term Sum(Term[] terms) => new(
        terms[0].Text
            + string.Concat(terms.Skip(1).Select(t => t.Text[0] == '-' ? $" - {t.Text[1..]}" : $" + {t.Text}")),
        Binding.Sum);

    private static Term Product(Term[] factors)
    {
        var negated = factors[0].Text == "-1.0";
        var parts = factors.Skip(negated ? 1 : 0).ToLookup(factor => factor.Divisor is null);
        var above = parts[true].Select((factor, i) =>
            factor.Binding == Binding.Sum || (factor.Text[0] == '-' && (negated || i > 0))
                ? $"({factor.Text})"
                : factor.Text);
        var quotient =
            parts[false].Select(factor => factor.Divisor).Prepend(string.Join(" * ", above.DefaultIfEmpty("1.0")));
        return new((negated ? "-" : "") + string.Join(" / ", quotient), Binding.Product);
    }

    private Term Power(Term x, int exponent) => exponent switch
    {
        < 0 when Power(x, -exponent).Bracketed is var divisor => new($"1.0 / {divisor}", Binding.Product, divisor),
        1 => x,
        2 or 3 when x.Binding == Binding.Name =>
            new(string.Join(" * ", Enumerable.Repeat(x.Text, exponent)), Binding.Product),
        _ => new(dialect.Power(x.Text, Literal(exponent)), Binding.Call),
    };

    private Term Write(Expression node, Term[] inner)
    {
        var term = node.Operation switch
        {
            Operation.Constant => Constant(node.Value),
            Operation.Pi => new(dialect.Pi, Binding.Name),
            Operation.Symbol => new(names[node.Symbol!], Binding.Name),
            Operation.Sum => Sum(inner),
            Operation.Product => Product(inner),
            Operation.Power => Power(inner[0], node.Exponent),
            _ => new(
                $"{dialect.Function(node.Operation)}({string.Join(", ", inner.Select(x => x.Text))})", Binding.Call),
        };
        var isShared = uses[node] > 1 && (node.Size > 4 || term.Binding == Binding.Call);
        if (!isShared && term.Text.Length <= LongestExpression)
        {
            return term;
        }

        var name = identifiers.Claim(string.Create(CultureInfo.InvariantCulture, $"part{++temporaries}"));
        declarations.Add(dialect.Declare(name, term.Text));
        return new(name, Binding.Name);
    }

    private void Count(Expression node)
    {
        if ((uses[node] = uses.GetValueOrDefault(node) + 1) == 1)
        {
            foreach (var argument in node.Arguments)
            {
                Count(argument);
            }
        }
    }

    private bool Unpack(string array, IReadOnlyList<Variable> variables, HashSet<Variable> used)
    {
        foreach (var (i, variable) in variables.Index().Where(entry => used.Contains(entry.Item)))
        {
            names[variable] = identifiers.Claim(variable.Name);
            declarations.Add(dialect.Declare(names[variable], $"{array}[{i}]"));
        }

        return variables.Any(used.Contains);
    }

    /// <summary>Code for a value, how tightly it binds, and what it is the reciprocal of, if anything.</summary>
    private readonly record struct Term(string Text, Binding Binding, string? Divisor = null)
    {
        public string Bracketed => Binding < Binding.Call ? $"({Text})" : Text;
    }
}
