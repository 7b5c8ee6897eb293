using System.Text.Json;
using Obsynth.Algebra;

namespace Obsynth.Checking.Format;

/// <summary>Writes a certificate's parts as JSON. Exact numbers are strings, so that no reader rounds them.</summary>
internal sealed class CertificateWriter(Utf8JsonWriter json)
{
    public void Write(Certificate certificate)
    {
        json.WriteStartObject();
        json.WriteString("format", CertificateJson.FormatName);
        json.WriteNumber("version", CertificateJson.Version);
        json.WriteString("system", certificate.System);
        List("gain", certificate.Gain, json.WriteNumberValue);
        List("set", certificate.Set, Write);
        Write("plant", certificate.Plant);
        Write("error", certificate.Error);
        json.WriteEndObject();
    }

    private void Write(string name, Evidence? evidence)
    {
        if (evidence is not null)
        {
            json.WriteStartObject(name);
            List("pieces", evidence.Pieces, Write);
            Write(evidence.Witnesses);
            List("funnels", evidence.Funnels, Write);
            json.WriteEndObject();
        }
    }

    private void Write(Piece piece)
    {
        json.WriteStartObject();
        json.WriteString("end", piece.End.ToString());
        List("centre", piece.Frame.Centre, Write);
        List("shape", piece.Frame.Shape, Write);
        List("limits", piece.Frame.Limits, limit => Write(limit is { } range ? [range.Lo, range.Hi] : []));
        json.WriteEndObject();
    }

    private void Write(IReadOnlyList<Rational> row) =>
        List(null, row, entry => json.WriteStringValue(entry.ToString()));

    private void Write(Funnel funnel)
    {
        json.WriteStartObject();
        json.WriteNumber("order", funnel.Order);
        List("values", funnel.Values, Write);
        Write(funnel.Witnesses);
        json.WriteEndObject();
    }

    private void Write(IReadOnlyDictionary<string, Witness> witnesses)
    {
        json.WriteStartObject("witnesses");
        foreach (var (name, witness) in witnesses)
        {
            json.WritePropertyName(name);
            Write(witness, part: null);
        }

        json.WriteEndObject();
    }

    private void Write(Witness witness, Polynomial? part)
    {
        json.WriteStartObject();
        if (part is not null)
        {
            json.WritePropertyName("polynomial");
            Write(part);
        }

        List("corners", witness.Corners, variable => json.WriteStringValue(variable.Name));
        List("cases", witness.Cases, multipliers => List(null, multipliers, Write));
        List("parts", witness.Parts, inner => Write(inner.Witness, inner.Part));
        json.WriteEndObject();
    }

    private void Write(Multiplier multiplier)
    {
        json.WriteStartObject();
        json.WriteString("of", multiplier.Constraint);
        if (multiplier is SquareMultiplier squares)
        {
            List("basis", squares.Basis, monomial => json.WriteStringValue(monomial.ToString()));
            json.WriteNumber("exponent", squares.Exponent);
            List("factor", squares.Factor, row => List(null, row, json.WriteNumberValue));
        }
        else
        {
            json.WritePropertyName("polynomial");
            Write(multiplier.Value());
        }

        json.WriteEndObject();
    }

    private void Write(Polynomial polynomial)
    {
        json.WriteStartObject();
        foreach (var (monomial, coefficient) in polynomial.Terms.OrderBy(term => term.Monomial, Monomial.Graded))
        {
            json.WriteString(monomial.ToString(), coefficient.ToString());
        }

        json.WriteEndObject();
    }

    private void List<T>(string? name, IEnumerable<T> items, Action<T> write)
    {
        if (name is not null)
        {
            json.WritePropertyName(name);
        }

        json.WriteStartArray();
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }
}
