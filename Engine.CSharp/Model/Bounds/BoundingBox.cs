using Obsynth.Algebra;
using Box = System.Collections.Generic.Dictionary<Obsynth.Algebra.Variable, Obsynth.Model.Bounds.Extent>;

namespace Obsynth.Model.Bounds;

/// <summary>Bounds a set's variables in exact arithmetic. Proofs trust these bounds.</summary>
/// <remarks>
/// Every step keeps the whole set inside the box, so running out of work only leaves the box larger. It is the
/// smallest box for intervals, ellipsoids and polytopes, and usually within a few percent of it for other sets.
/// Certificates are stated relative to the box, so a change that moves it rejects those that users have stored.
/// </remarks>
internal sealed class BoundingBox
{
    private const int Rounds = 8;
    private const int SplitDepth = 8;
    private static readonly Rational Half = new(1, 2);
    private static readonly Rational ThinnestSlice = new(1, 64);

    private readonly IReadOnlyList<Inequality> inequalities;
    private readonly Expression[] forms;
    private readonly Contractor contractor = new();
    private readonly Box box = [];
    private readonly Allowance algebra = new(400_000);
    private readonly Allowance search = new(25_000);

    private BoundingBox(IReadOnlyList<Inequality> inequalities) =>
        (this.inequalities, forms) = (inequalities, [.. inequalities.SelectMany(inequality => inequality.Forms)]);

    /// <summary>The extent of each variable that has any, or null where the set is proved to be empty.</summary>
    public static Box? Of(IReadOnlyList<Inequality> inequalities)
    {
        var bounds = new BoundingBox(inequalities);
        return bounds.Find() ? bounds.box : null;
    }

    private bool Find()
    {
        if (!Propagate() || !FitEllipsoids())
        {
            return false;
        }

        // A bound on one variable can open the way to a bound on the next.
        for (var known = -1; known < CountEnds();)
        {
            known = CountEnds();
            if (!Propagate() || !FitPolytope() || !FitLeadingPowers())
            {
                return false;
            }
        }

        return Shave();
    }

    private int CountEnds() => box.Values.Sum(extent => (extent.Lo is null ? 0 : 1) + (extent.Hi is null ? 0 : 1));

    private bool IsBounded(Variable variable) => box.GetValueOrDefault(variable).Bounded is not null;

    private bool Meet(Box other) =>
        other.All(entry => !(box[entry.Key] = entry.Value.Intersect(box.GetValueOrDefault(entry.Key))).IsEmpty);

    private bool Propagate()
    {
        for (var round = 0; round < Rounds && !algebra.IsSpent; round++)
        {
            var before = new Box(box);
            algebra.Spend(4 * forms.Sum(form => form.Size));
            if (!contractor.Narrow(forms, box))
            {
                return false;
            }

            if (box.SequenceEqual(before))
            {
                break;
            }
        }

        return true;
    }

    /// <summary>Tries each quadratic that is not a plain ball, and the sum of all, in which slabs count too.</summary>
    private bool FitEllipsoids()
    {
        var quadratics = inequalities.Where(inequality => inequality.Degree == 2).Select(q => q.Expanded).ToList();
        var slanted = quadratics.Where(p => !p.Mid.Monomials.All(monomial => monomial.IsSquare));
        if (!slanted.All(p => Meet(Growth.OfEllipsoid(p, algebra))))
        {
            return false;
        }

        var all = inequalities.Where(inequality => !inequality.Variables.All(IsBounded))
            .GroupBy(inequality => inequality.Source)
            .Select(sides => sides.ToList() is [{ Degree: 1 } a, { Degree: 1 } b]
                ? new Inequality(a.Forms[0] * b.Forms[0])
                : sides.First())
            .Where(inequality => inequality.Degree == 2).Select(inequality => inequality.Expanded).ToList();
        return all.Count < 2 || Meet(Growth.OfEllipsoid(
            new(Polynomial.Sum(all.Select(p => p.Mid)), Polynomial.Sum(all.Select(p => p.Radius))), algebra));
    }

    private bool FitPolytope()
    {
        // A bound on the base of (x + y)^4 is a face too. Only the whole box has been narrowed so far.
        var learned = contractor.Bases.Where(entry => !entry.Key.Variables.All(IsBounded))
            .SelectMany(entry => entry.Value is ({ } lo, { } hi) ? new[] { entry.Key - lo, hi - entry.Key } : [])
            .Take(Limits.States).Select(margin => new Inequality(margin));
        var faces = inequalities.Concat(learned).Where(inequality => inequality is { Degree: 1, Variables.Count: > 1 })
            .Select(inequality => inequality.Expanded).Where(face => face.Radius.Variables.All(IsBounded))
            .Select(face => face.Mid + face.Slack(variable => box[variable].Bounded!.Value)).ToList();
        var variables = faces.SelectMany(face => face.Variables).Distinct().ToList();
        foreach (var variable in variables)
        {
            var extent = box.GetValueOrDefault(variable);
            faces.AddRange(extent.Lo is { } lo ? [(Polynomial)variable - lo] : []);
            faces.AddRange(extent.Hi is { } hi ? [hi - (Polynomial)variable] : []);
        }

        var sums = variables.SelectMany(variable => new[] { variable, -(Polynomial)variable })
            .TakeWhile(_ => !algebra.IsSpent).Select(direction => Simplex.Combine(faces, direction, algebra))
            .Where(sum => sum.Terms.All(term => term.Coefficient.BitLength <= Limits.ConstantBits));
        return contractor.Narrow(sums.Select(new Expansion().Restore), box);
    }

    private bool FitLeadingPowers() => inequalities
        .Where(inequality => inequality.Degree > 1 && !inequality.Variables.All(IsBounded) && !algebra.IsSpent)
        .All(inequality => Meet(Growth.OfLeadingPowers(inequality.Expanded, box, algebra)));

    /// <summary>Cuts off slices that hold no point. A lone quadratic has been fitted exactly already.</summary>
    private bool Shave()
    {
        var uses = inequalities.SelectMany(inequality => inequality.Variables).CountBy(v => v).ToDictionary();
        var loose = inequalities.Where(i => i.Degree > 2 || (i.Degree == 2 && i.Variables.Any(v => uses[v] > 1)))
            .SelectMany(inequality => inequality.Variables).Distinct().Where(IsBounded).ToList();
        var isShrinking = loose.Count > 0;
        for (var round = 0; round < Rounds && isShrinking; round++)
        {
            if (IsRefuted(new(box), loose, SplitDepth))
            {
                return false;
            }

            isShrinking = loose.Aggregate(
                false, (any, v) => any | Shave(v, loose, isTop: true) | Shave(v, loose, isTop: false));
        }

        return true;
    }

    private bool Shave(Variable variable, List<Variable> loose, bool isTop)
    {
        var (before, share) = (box[variable], ThinnestSlice);
        for (var attempt = 0; attempt < 2 * Rounds && share >= ThinnestSlice; attempt++)
        {
            var (lo, hi) = box[variable].Bounded!.Value;
            var cut = isTop ? hi - share * (hi - lo) : lo + share * (hi - lo);
            var (slice, rest) = isTop ? (new Extent(cut, hi), new Extent(lo, cut)) : (new(lo, cut), new(cut, hi));
            var isEmpty = IsRefuted(new(box) { [variable] = slice }, loose, SplitDepth);
            box[variable] = isEmpty ? rest : box[variable];
            share = isEmpty ? Rational.Min(2 * share, Half) : share / 2;
        }

        return box[variable] != before;
    }

    private bool IsRefuted(Box part, List<Variable> loose, int depth)
    {
        if (!search.Spend(forms.Sum(form => form.Size)))
        {
            return false;
        }

        if (!contractor.Narrow(forms, part))
        {
            return true;
        }

        var widest = loose.MaxBy(v =>
            box[v].Lo == box[v].Hi ? 0 : (part[v].Hi - part[v].Lo) / (box[v].Hi - box[v].Lo))!;
        var range = part[widest].Bounded!.Value;
        return depth > 0
            && IsRefuted(new(part) { [widest] = new(range.Lo, range.Mid) }, loose, depth - 1)
            && IsRefuted(new(part) { [widest] = new(range.Mid, range.Hi) }, loose, depth - 1);
    }
}
