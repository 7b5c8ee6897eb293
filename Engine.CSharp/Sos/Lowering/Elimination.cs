namespace Obsynth.Sos.Lowering;

/// <summary>
/// Sparse Gaussian elimination: each new equation is solved for its largest unknown, or found to repeat.
/// </summary>
internal sealed class Elimination(int unknowns)
{
    /// <summary>A sum this much smaller than its terms counts as zero.</summary>
    public const double Cancelled = 1e-10;

    private readonly LinearForm?[] solved = new LinearForm?[unknowns];
    private readonly List<int> order = [];

    public bool IsConsistent { get; private set; } = true;

    /// <summary>Requires a form to be zero.</summary>
    public void Require(LinearForm form)
    {
        while (form.Substitute(solved, Cancelled) is var next && next != form)
        {
            form = next;
        }

        var pivot = -1;
        for (var i = 0; i < form.Unknowns.Length; i++)
        {
            var larger = pivot < 0 || Math.Abs(form.Values[i]) >= Math.Abs(form.Values[pivot]);
            pivot = form.Unknowns[i] != LinearForm.Unit && larger ? i : pivot;
        }

        if (pivot < 0)
        {
            IsConsistent &= form.IsZero;
            return;
        }

        var unknown = form.Unknowns[pivot];
        solved[unknown] = LinearForm.Sum([new(-1 / form.Values[pivot], form), new(1, LinearForm.Of(unknown))]);
        order.Add(unknown);
    }

    /// <summary>Each unknown in terms of those that remain free, which are null.</summary>
    public LinearForm?[] Solve()
    {
        for (var i = order.Count - 1; i >= 0; i--)
        {
            solved[order[i]] = solved[order[i]]!.Substitute(solved, Cancelled);
        }

        return solved;
    }
}
