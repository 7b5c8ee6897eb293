using System.Reflection;

namespace Obsynth.Tests;

/// <summary>Calls the SDK's compiler directly, which is many times quicker than building a project.</summary>
internal static class CSharpCompiler
{
    private static readonly string Compiler = typeof(CSharpCompiler).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == nameof(CSharpCompiler)).Value!;

    /// <summary>Compiles in a folder, with every warning an error.</summary>
    public static void Compile(Scratch scratch, params IEnumerable<string> arguments) =>
        Outside.Run(scratch.Root, "dotnet", [Compiler, "-nologo", "-warnaserror", "-warn:9999", .. arguments]).Expect();

    /// <summary>Runs top-level statements as a user's program would, with only the libraries' public surface.</summary>
    public static Ending Run(Scratch scratch, string source, params string[] arguments)
    {
        foreach (var library in ((string[])["Obsynth.*", "FParsec*", "FSharp.Core", "MathNet.*", "OxyPlot"])
            .SelectMany(name => Directory.GetFiles(AppContext.BaseDirectory, name + ".dll")))
        {
            File.Copy(library, scratch[Path.GetFileName(library)]);
        }

        File.Copy(Path.ChangeExtension(Outside.Tool, ".runtimeconfig.json"), scratch["program.runtimeconfig.json"]);
        var runtime = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        var references = Directory.GetFiles(runtime, "System.*.dll")
            .Where(path => !path.Contains("Native", StringComparison.Ordinal))
            .Concat(Directory.GetFiles(scratch.Root, "Obsynth.*.dll"));
        string[] usings = ["System", "System.IO", "System.Linq", "System.Threading"];
        Compile(scratch, [
            "-nullable:enable",
            "-out:program.dll",
            .. references.Select(path => $"-reference:{path}"),
            scratch.Write("Usings.cs", string.Concat(usings.Select(name => $"global using {name};"))),
            scratch.Write("Program.cs", source)]);
        return Outside.Run(scratch.Root, "dotnet", ["program.dll", .. arguments]);
    }
}
