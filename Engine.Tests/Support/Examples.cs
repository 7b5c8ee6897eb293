using Obsynth.Dsl;
using Obsynth.Model;

namespace Obsynth.Tests;

/// <summary>The designs in examples/, and designs written in a test.</summary>
public static class Examples
{
    public static IReadOnlyList<string> Names { get; } =
    [
        .. Directory.GetFiles(Path.Combine(Repository.Root, "examples"), "*.obs")
            .Select(path => Path.GetFileNameWithoutExtension(path))
            .Order(StringComparer.Ordinal),
    ];

    public static TheoryData<string> All => [.. Names];

    public static string Text(string name) => File.ReadAllText(Repository.Example(name));

    /// <summary>An example by its file's name, with overrides such as "g=3".</summary>
    public static Design Load(string name, params string[] set) => ObsFile.Load(Repository.Example(name), set);

    public static Design Parse(string text, params string[] set) => ObsFile.Parse(text, set);
}
