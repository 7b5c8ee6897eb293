namespace Obsynth.Output;

/// <summary>A folder that is known to be writable, and whose files are only ever replaced whole.</summary>
public sealed class OutputFolder
{
    /// <summary>Creates the folder where it is missing, and tries a write. Do this before any long work.</summary>
    /// <exception cref="IOException">The folder cannot be created or written.</exception>
    /// <exception cref="UnauthorizedAccessException">Permission to create or write it is lacking.</exception>
    public OutputFolder(string path)
    {
        Path = path;
        Directory.CreateDirectory(path);
        using var probe = new PendingFile(PathOf(".obsynth-probe"));
        probe.Write(writer => writer.WriteLine());
    }

    /// <summary>The folder, as it was given.</summary>
    public string Path { get; }

    /// <summary>Writes the files, and returns their paths. None is replaced until all are safely on disk.</summary>
    /// <exception cref="IOException">A write failed, for instance on a full disk.</exception>
    public IReadOnlyList<string> Write(IReadOnlyList<OutputFile> files) => Write(files, beforeReplacing: () => { });

    internal IReadOnlyList<string> Write(IReadOnlyList<OutputFile> files, Action beforeReplacing)
    {
        var pending = new List<PendingFile>();
        try
        {
            foreach (var file in files)
            {
                pending.Add(new(PathOf(file.Name)));
                pending[^1].Write(writer => writer.Write(file.Text));
            }

            beforeReplacing();
            pending.ForEach(file => file.Commit());
            return [.. files.Select(file => PathOf(file.Name))];
        }
        finally
        {
            pending.ForEach(file => file.Dispose());
        }
    }

    internal string PathOf(string name) => System.IO.Path.Join(Path, name);
}
