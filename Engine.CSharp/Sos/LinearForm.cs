using System.Runtime.CompilerServices;

namespace Obsynth.Sos;

/// <summary>An immutable affine function of a programme's unknowns.</summary>
internal sealed class LinearForm
{
    /// <summary>The index that stands for the number 1.</summary>
    public const int Unit = -1;

    // A sum this much smaller than its terms is rounding error. Kept, it would raise degrees and hide symmetries.
    private const double Cancelled = 1e-14;

    private LinearForm(int[] unknowns, double[] values) => (Unknowns, Values) = (unknowns, values);

    public static LinearForm Zero { get; } = new([], []);

    /// <summary>In rising order.</summary>
    public int[] Unknowns { get; }

    /// <summary>The coefficient of each unknown, which is never zero.</summary>
    public double[] Values { get; }

    public bool IsZero => Unknowns.Length == 0;

    public double Constant => Unknowns is [Unit, ..] ? Values[0] : 0;

    public static LinearForm Of(int unknown, double value = 1) => value == 0 ? Zero : new([unknown], [value]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LinearForm Sum(List<ScaledForm> terms, double cancelled = Cancelled)
    {
        if (terms is [{ Scale: 1 } only])
        {
            return only.Form;
        }

        var total = 0;
        foreach (var term in terms)
        {
            total += term.Form.Unknowns.Length;
        }

        var (unknowns, values, count) = (new int[total], new double[total], 0);
        foreach (var (scale, form) in terms)
        {
            for (var i = 0; i < form.Unknowns.Length; i++, count++)
            {
                (unknowns[count], values[count]) = (form.Unknowns[i], scale * form.Values[i]);
            }
        }

        Array.Sort(unknowns, values);
        count = 0;
        for (var i = 0; i < total;)
        {
            var (unknown, sum, size) = (unknowns[i], 0.0, 0.0);
            for (; i < total && unknowns[i] == unknown; i++)
            {
                (sum, size) = (sum + values[i], Math.Max(size, Math.Abs(values[i])));
            }

            if (!double.IsFinite(sum))
            {
                throw new ArgumentException("A coefficient of the programme is not a finite number.");
            }

            if (Math.Abs(sum) > cancelled * size)
            {
                (unknowns[count], values[count]) = (unknown, sum);
                count++;
            }
        }

        return count == total ? new(unknowns, values) : new(unknowns[..count], values[..count]);
    }

    public double Evaluate(double[] point)
    {
        var sum = 0.0;
        for (var i = 0; i < Unknowns.Length; i++)
        {
            sum += Values[i] * (Unknowns[i] == Unit ? 1 : point[Unknowns[i]]);
        }

        return sum;
    }

    /// <summary>Replaces each unknown for which there is a replacement.</summary>
    public LinearForm Substitute(LinearForm?[] replacements, double cancelled = Cancelled)
    {
        if (!Array.Exists(Unknowns, unknown => unknown != Unit && replacements[unknown] is not null))
        {
            return this;
        }

        var terms = new List<ScaledForm>(Unknowns.Length);
        for (var i = 0; i < Unknowns.Length; i++)
        {
            terms.Add(new(Values[i], (Unknowns[i] == Unit ? null : replacements[Unknowns[i]]) ?? Of(Unknowns[i])));
        }

        return Sum(terms, cancelled);
    }
}

internal sealed record ScaledForm(double Scale, LinearForm Form);
