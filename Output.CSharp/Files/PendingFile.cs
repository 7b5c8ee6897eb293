using System.Text;

namespace Obsynth.Output;

/// <summary>
/// The next version of a file. It is written beside the file and then renamed over it, so the old version stays whole
/// until <see cref="Commit"/>, and for good if that is never called.
/// </summary>
internal sealed class PendingFile : IDisposable
{
    private readonly string path;
    private readonly string temporary;
    private readonly FileStream stream;

    /// <exception cref="IOException">The file's folder is missing, or a folder has the file's name.</exception>
    /// <exception cref="UnauthorizedAccessException">The file's folder cannot be written.</exception>
    public PendingFile(string path)
    {
        this.path = Path.GetFullPath(path);
        if (Directory.Exists(path))
        {
            throw new IOException($"'{path}' is a folder");
        }

        // A rename would replace the device itself, where the user meant to write to it.
        var isDevice = this.path is "/dev/null" or "/dev/stdout" or "/dev/stderr" or "/dev/tty" or "/dev/full"
            || this.path.StartsWith("/dev/fd/", StringComparison.Ordinal);
        temporary = isDevice ? this.path : Path.Join(Path.GetDirectoryName(this.path), $".obsynth-{Guid.NewGuid():N}");
        stream = new(temporary, isDevice ? FileMode.Open : FileMode.CreateNew, FileAccess.Write, FileShare.Read, 0);
    }

    public void Write(Action<TextWriter> write)
    {
        try
        {
            using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
            writer.NewLine = "\n";
            write(writer);
        }
        catch (ArgumentOutOfRangeException e) when (e.ParamName == "value")
        {
            // That is how the runtime reports a limit on the size of files.
            throw new IOException($"'{path}' would be larger than this system allows", e);
        }

        // A full disk may show only now, and must show before the rename.
        stream.Flush(flushToDisk: true);
    }

    public void Commit()
    {
        stream.Dispose();
        if (temporary != path)
        {
            File.Move(temporary, path, overwrite: true);
        }
    }

    public void Dispose()
    {
        stream.Dispose();
        if (temporary != path && File.Exists(temporary))
        {
            File.Delete(temporary);
        }
    }
}
