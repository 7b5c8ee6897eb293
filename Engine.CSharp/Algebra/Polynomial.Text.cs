using System.Text;

namespace Obsynth.Algebra;

public sealed partial class Polynomial
{
    /// <summary>Exact infix text, lowest degree first, that the .obs language and MathNet.Symbolics read.</summary>
    public override string ToString() => ToString(coefficient => coefficient.ToString());

    /// <summary>Infix text, with each coefficient's magnitude written by <paramref name="number"/>.</summary>
    internal string ToString(Func<Rational, string> number)
    {
        var text = new StringBuilder();
        foreach (var (monomial, coefficient) in Terms.OrderBy(term => term.Monomial, Monomial.Graded))
        {
            text.Append(coefficient.Sign < 0 ? (text.Length == 0 ? "-" : " - ") : (text.Length == 0 ? "" : " + "));
            var size = number(coefficient.Abs());
            text.Append(monomial.Degree == 0 ? size : size == "1" ? monomial.ToString() : $"{size}*{monomial}");
        }

        return text.Length == 0 ? "0" : text.ToString();
    }
}
