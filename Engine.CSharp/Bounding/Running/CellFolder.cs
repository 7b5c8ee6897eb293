using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Obsynth.Model;

namespace Obsynth.Bounding;

/// <summary>
/// The finished jobs of one design. Each file is named by a hash of all that its content depends on, and appears whole
/// or not at all. So any number of processes may write here, and may write the same file twice.
/// </summary>
internal sealed class CellFolder
{
    private const string Label = "design.txt";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    // Another release may compute other results from the same job.
    private static readonly string Release = $"{typeof(CellFolder).Assembly.GetName().Version}";

    private CellFolder(string path) => Path = System.IO.Path.GetFullPath(path);

    public string Path { get; }

    /// <summary>Opens a folder for a design, and marks it as that design's if it is new.</summary>
    /// <exception cref="DesignException">It belongs to another design.</exception>
    /// <exception cref="IOException">It cannot be created or written.</exception>
    public static CellFolder Claim(string path, Design design)
    {
        var (folder, text) = (new CellFolder(path), Describe(design));
        Directory.CreateDirectory(folder.Path);
        if (!File.Exists(folder[Label]))
        {
            folder.Write(Label, text);
        }

        return File.ReadAllText(folder[Label]) == text ? folder : throw new DesignException(
            $"the folder '{path}' holds the cells of another design, or of other parameter values",
            "choose another folder, or delete that one");
    }

    /// <summary>A batch, and the folder that it is in.</summary>
    /// <exception cref="DesignException">The file is not a batch.</exception>
    public static (JobBatch Batch, CellFolder Folder) OpenBatch(string path) => (
        Read<JobBatch>(path) ?? throw new DesignException($"'{path}' is not a batch of cells"),
        new(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!));

    /// <summary>The path of a file in the folder.</summary>
    public string this[string name] => System.IO.Path.Join(Path, name);

    public Shelf For(Round round) =>
        new(this, Hash(Release + File.ReadAllText(this[Label]) + JsonSerializer.Serialize(round, Json)));

    /// <summary>Writes a batch under a new name, and gives its path.</summary>
    public string Write(JobBatch batch) =>
        Write($"batch-{Guid.NewGuid():N}.json", JsonSerializer.Serialize(batch, Json));

    /// <summary>Writes a file beside its place and then renames it. Gives its path.</summary>
    public string Write(string name, string text)
    {
        var temporary = this[$".{Guid.NewGuid():N}"];
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                stream.Write(Encoding.UTF8.GetBytes(text));
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, this[name], overwrite: true);
            return this[name];
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>All that a ceiling depends on.</summary>
    private static string Describe(Design design) =>
        (design with { Name = "cells", Degree = null }).ToString() + "\n";

    private static string Hash(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..32];

    private static T? Read<T>(string path)
    {
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize<T>(File.ReadAllText(path), Json) : default;
        }
        catch (JsonException)
        {
            return default;
        }
    }

    /// <summary>The saved jobs of one round.</summary>
    public sealed class Shelf(CellFolder folder, string round)
    {
        /// <summary>Null where the job has not been done, or its file has been damaged.</summary>
        public JobResult? Load(Cell cell) =>
            Read<Entry>(folder[Name(cell)]) is { } entry && entry.Checksum == Checksum(cell, entry.Result)
                ? entry.Result : null;

        public void Save(Cell cell, JobResult result) =>
            folder.Write(Name(cell), JsonSerializer.Serialize(new Entry(result, Checksum(cell, result)), Json));

        private string Name(Cell cell) => $"cell-{Hash(round + JsonSerializer.Serialize(cell, Json))}.json";

        private string Checksum(Cell cell, JobResult result) =>
            Hash(Name(cell) + JsonSerializer.Serialize(result, Json));
    }

    private sealed record Entry(JobResult Result, string Checksum);
}
