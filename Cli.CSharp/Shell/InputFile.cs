using Obsynth.Algebra;

namespace Obsynth.Cli;

/// <summary>Reads a file that the command line names, or standard input for <c>-</c>.</summary>
internal static class InputFile
{
    public static string NameOf(string path) => path == "-" ? "<stdin>" : path;

    /// <summary>The file's text. No more than one byte past the limit is read, since a file may be endless.</summary>
    public static string Read(string path, int limit, Terminal terminal)
    {
        try
        {
            using var stream = path == "-" ? terminal.OpenInput() : File.OpenRead(path);
            using var bytes = new MemoryStream();
            var buffer = new byte[1 << 16];
            while (stream.Read(buffer, 0, (int)Math.Min(buffer.Length, limit + 1L - bytes.Length)) is > 0 and var count)
            {
                bytes.Write(buffer, 0, count);
            }

            Limits.Require(bytes.Length, limit, "this file's size in bytes");
            bytes.Position = 0;

            // PowerShell's redirection writes UTF-16, with a mark.
            using var reader = new StreamReader(bytes, detectEncodingFromByteOrderMarks: true);
            return reader.ReadToEnd();
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new UsageException(path, "there is no such file");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new UsageException(path, Directory.Exists(path) ? "this is a folder, not a file" : e.Message);
        }
    }
}
