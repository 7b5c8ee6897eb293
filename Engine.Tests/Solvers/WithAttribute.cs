using System.Reflection;
using Obsynth.Solvers;
using Xunit.Sdk;

namespace Obsynth.Tests.Solvers;

/// <summary>Runs a theory with a solver, or skips it visibly where the program that it needs is missing.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class WithAttribute : DataAttribute
{
    // The stand-in for MOSEK lives in this assembly, so a copy of that under MOSEK's name loads as it.
    private static readonly Lazy<string> MosekFolder = new(() =>
    {
        var folder = Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, "stand-in")).FullName;
        File.Copy(typeof(WithAttribute).Assembly.Location, Path.Combine(folder, "mosekdotnet.dll"), overwrite: true);
        return folder;
    });

    public WithAttribute(SolverKind solver)
    {
        Solver = solver;
        Skip = solver == SolverKind.Embedded ? null : Needs.Missing([solver == SolverKind.Sdpa ? "sdpa" : "csdp"]);
    }

    public SolverKind Solver { get; }

    public static SolverSettings Settings(SolverKind solver) =>
        new() { Solver = solver, Threads = 1, MosekFolder = solver == SolverKind.Mosek ? MosekFolder.Value : null };

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[Solver]];
}
