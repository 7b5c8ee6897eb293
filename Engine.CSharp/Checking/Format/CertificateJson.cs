using System.Text;
using System.Text.Json;
using Obsynth.Algebra;
using Obsynth.Checking.Format;
using Obsynth.Model;

namespace Obsynth.Checking;

/// <summary>Writes and reads <c>certificate.json</c>.</summary>
public static class CertificateJson
{
    /// <summary>The largest certificate that is read, in bytes.</summary>
    public const int MaxBytes = 64 << 20;

    internal const string FormatName = "obsynth-certificate";
    internal const int Version = 1;

    /// <summary>The certificate as JSON text.</summary>
    public static string Write(Certificate certificate)
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream))
        {
            new CertificateWriter(json).Write(certificate);
        }

        return Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);
    }

    /// <summary>Reads a certificate. That says nothing about its validity: see <see cref="Checker"/>.</summary>
    /// <exception cref="DesignException">The text is not a certificate.</exception>
    /// <exception cref="LimitException">It is past a limit on size.</exception>
    public static Certificate Read(string text)
    {
        Limits.Require(text.Length, MaxBytes, "a certificate's size in bytes");
        try
        {
            using var document = JsonDocument.Parse(
                text.TrimStart('\uFEFF'), new() { AllowDuplicateProperties = false });
            var certificate = new CertificateReader().Read(document.RootElement);
            CheckingWork.RequireModest(certificate);
            return certificate;
        }
        catch (Exception fault)
            when (fault is JsonException or FormatException or InvalidOperationException or ArgumentException)
        {
            throw new DesignException(
                $"this is not a certificate: {fault.Message}",
                "give the certificate.json that design or certify wrote with --out");
        }
    }
}
