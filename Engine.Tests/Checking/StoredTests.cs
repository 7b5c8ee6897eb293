using System.IO.Compression;
using Obsynth.Checking;
using Obsynth.Dsl;

namespace Obsynth.Tests.Checking;

/// <summary>Users keep their certificates. These files are never made anew: a new format adds its own.</summary>
public class StoredTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "Engine.Tests", "Checking", "Stored");

    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(Folder, "*.obs").Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_certificate_of_an_earlier_release_is_accepted(string name)
    {
        var path = Path.Combine(Folder, name);
        using var text = new StreamReader(new GZipStream(File.OpenRead($"{path}.json.gz"), CompressionMode.Decompress));
        var verdict = Checker.Check(ObsFile.Load($"{path}.obs", []), CertificateJson.Read(text.ReadToEnd()));
        Assert.True(verdict.Valid, verdict.Reason);
    }
}
