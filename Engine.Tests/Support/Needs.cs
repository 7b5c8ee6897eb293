namespace Obsynth.Tests;

/// <summary>A fact that is skipped, visibly, where an outside program is missing.</summary>
public sealed class FactNeedingAttribute : FactAttribute
{
    public FactNeedingAttribute(params string[] programs) => Skip = Needs.Missing(programs);
}

/// <summary>A theory that is skipped, visibly, where an outside program is missing.</summary>
public sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(params string[] programs) => Skip = Needs.Missing(programs);
}

internal static class Needs
{
    public static string? Find(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? program + ".exe" : program))
            .FirstOrDefault(File.Exists);

    public static string? Missing(string[] programs) =>
        programs.FirstOrDefault(program => Find(program) is null) is { } name ? $"{name} is not on PATH." : null;
}
