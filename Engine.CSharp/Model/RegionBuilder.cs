using Obsynth.Algebra;

namespace Obsynth.Model;

/// <summary>Collects the conditions of one set. All of them hold.</summary>
/// <remarks>Each method throws <see cref="DesignException"/> for a condition that makes no sense in this set.</remarks>
public sealed class RegionBuilder
{
    private readonly Func<IReadOnlyList<Variable>> coordinates;
    private readonly Dictionary<Variable, Expression> fixedValues = [];

    // A ball ranges over variables that may be declared after it, so conditions are made when the set is.
    private readonly List<Func<IReadOnlyList<Variable>, Condition>> conditions = [];

    // Bounds on one side of a variable. Two of them become an interval, as if it had been written as one.
    private readonly Dictionary<(Expression Variable, bool IsUpper), (int Index, Expression Value)> unpaired = [];

    private int terms;
    private double work;

    internal RegionBuilder(RegionKind kind, Func<IReadOnlyList<Variable>> coordinates) =>
        (Kind, this.coordinates) = (kind, coordinates);

    internal RegionKind Kind { get; }

    internal bool IsStated => conditions.Count + fixedValues.Count > 0;

    /// <summary>The Euclidean norm of all the set's variables is at most <paramref name="radius"/>.</summary>
    public RegionBuilder Ball(Expression radius)
    {
        RequireWidth(-Condition.Radius(radius), radius, "the ball is a single point");
        return Add(all => Condition.NormAtMost([.. all.Select(variable => (Expression)variable)], radius));
    }

    /// <summary>The Euclidean norm of <paramref name="values"/> is at most <paramref name="radius"/>.</summary>
    public RegionBuilder NormAtMost(IReadOnlyList<Expression> values, Expression radius)
    {
        RequireWidth(-Condition.Radius(radius), radius, "the norm must be zero");
        return Require(Condition.NormAtMost(values, radius));
    }

    /// <summary><paramref name="value"/> lies between <paramref name="lo"/> and <paramref name="hi"/>.</summary>
    public RegionBuilder Between(Expression value, Expression lo, Expression hi)
    {
        if (!lo.IsConstant || !hi.IsConstant)
        {
            return AtMost(lo, value).AtMost(value, hi);
        }

        return Constant.IsPoint(lo, hi) ? Fix(value, lo) : Require(Condition.Between(value, lo, hi));
    }

    /// <summary><paramref name="smaller"/> ≤ <paramref name="larger"/>, or an absolute value ≤ a constant.</summary>
    public RegionBuilder AtMost(Expression smaller, Expression larger)
    {
        if (smaller is { Operation: Operation.Abs, IsConstant: false } && larger.IsConstant)
        {
            return Between(smaller.Arguments[0], -Condition.Radius(larger), larger);
        }

        var condition = Checked(Condition.AtMost(smaller, larger));
        var (variable, value, isUpper) = larger.IsConstant ? (smaller, larger, true) : (larger, smaller, false);
        if (variable.Symbol is not null && value.IsConstant)
        {
            if (unpaired.Remove((variable, !isUpper), out var other))
            {
                var (lo, hi) = isUpper ? (other.Value, value) : (value, other.Value);
                if (Constant.Compare(lo, hi) < 0)
                {
                    conditions[other.Index] = _ => Condition.Between(variable, lo, hi);
                    return this;
                }
            }

            unpaired[(variable, isUpper)] = (conditions.Count, value);
        }

        return Add(_ => condition);
    }

    /// <summary>Gives a variable one value. Only the initial set and the gains allow this.</summary>
    public RegionBuilder Fix(Expression variable, Expression value)
    {
        RequireOwn([.. variable.Variables, .. value.Variables]);
        if (!Kind.MayFix || variable.Symbol is not { } symbol || !value.IsConstant)
        {
            throw new DesignException(
                $"the {Kind.Keyword} set is flat: {variable} has no room to vary",
                Kind.MayFix ? "only NAME = CONSTANT fixes a value; otherwise give an interval" : "give it an interval");
        }

        Constant.Require(value, "a fixed value");
        return fixedValues.TryAdd(symbol, value) || Constant.Compare(fixedValues[symbol], value) == 0
            ? this
            : throw new DesignException(
                $"the {Kind.Keyword} set is empty: {symbol} is both {fixedValues[symbol]} and {value}",
                "keep one of them");
    }

    /// <summary>Adds any condition on the set's variables.</summary>
    public RegionBuilder Require(Condition condition)
    {
        Checked(condition);
        return Add(_ => condition);
    }

    internal Region Build()
    {
        var variables = coordinates();
        var made = conditions.ConvertAll(make => make(variables));
        RequireOwn(made.SelectMany(condition => condition.Variables).Concat(fixedValues.Keys));
        return new(variables, made, new Dictionary<Variable, Expression>(fixedValues));
    }

    private RegionBuilder Add(Func<IReadOnlyList<Variable>, Condition> condition)
    {
        Limits.Require(conditions.Count + 1, Limits.Conditions, "conditions in a set");
        conditions.Add(condition);
        return this;
    }

    private Condition Checked(Condition condition)
    {
        RequireOwn(condition.Variables);
        terms += condition.Sides.Sum(side => side.Mid.Count);
        Limits.Require(terms, Limits.Terms, "terms in a set after expansion");
        Limits.RequireTotalWork(work += condition.Work, "one set");
        return condition;
    }

    private void RequireWidth(Expression lo, Expression hi, string cause)
    {
        if (Constant.IsPoint(lo, hi))
        {
            throw new DesignException(
                $"the {Kind.Keyword} set is flat: {cause}",
                Kind.MayFix ? "use a positive radius, or fix each value with NAME = 0" : "use a positive radius");
        }
    }

    private void RequireOwn(IEnumerable<Variable> used)
    {
        var own = coordinates();
        if (used.Except(own).FirstOrDefault() is { } stranger)
        {
            var meant = own.Where(variable => variable.Name.Split('.').Intersect(stranger.Name.Split('.')).Any());
            throw new DesignException(
                $"the {Kind.Keyword} set cannot depend on {stranger}",
                meant.ToList() is [var only] ? $"did you mean {only}?" : $"it is a set of {string.Join(", ", own)}");
        }
    }
}
