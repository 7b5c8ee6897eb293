using Obsynth.Output;

namespace Obsynth.Tests.Output;

public sealed class OutputFolderTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void No_file_is_replaced_unless_all_can_be_written()
    {
        var first = scratch.Write("first", "old");
        Directory.CreateDirectory(scratch["second"]);
        Assert.Throws<IOException>(
            () => new OutputFolder(scratch.Root).Write([new("first", "new"), new("second", "new")]));
        Assert.Equal("old", File.ReadAllText(first));
        Assert.Equal([first], Directory.GetFiles(scratch.Root));
    }

    [Fact]
    public void A_write_that_fails_midway_leaves_the_old_file_and_no_litter()
    {
        var path = scratch.Write("result", "old");
        using (var file = new PendingFile(path))
        {
            Assert.Throws<IOException>(() => file.Write(writer =>
            {
                writer.Write(new string('x', 1 << 20));
                throw new IOException("No space left on device");
            }));
        }

        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(scratch.Root));
    }

    [Fact]
    public void Files_are_replaced_in_utf8_without_a_mark()
    {
        scratch.Write("a", "a longer old text");
        Assert.Equal([scratch["a"]], new OutputFolder(scratch.Root).Write([new("a", "θ")]));
        Assert.Equal([0xCE, 0xB8], File.ReadAllBytes(scratch["a"]));
    }
}
