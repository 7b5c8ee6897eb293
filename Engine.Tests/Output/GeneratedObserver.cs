using System.Diagnostics;
using System.Globalization;
using System.Runtime.Loader;
using Obsynth.Output;

namespace Obsynth.Tests.Output;

/// <summary>
/// Compiles generated code with a small driver, and feeds it a recording. Each row of the recording is t, y and u; each
/// row of the answer is the rate at t, and then the estimate after a step.
/// </summary>
internal sealed record GeneratedObserver(IReadOnlyList<OutputFile> Files, double[] Start, int Outputs, double Period)
{
    private delegate void Rate(
        double t, ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> u, Span<double> rate);

    private delegate void Step(double t, double dt, Span<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> u);

    private string Name => Path.GetFileNameWithoutExtension(Files[0].Name);

    public double[][] Play(CodeLanguage language, double[][] recording)
    {
        using var scratch = new Scratch();
        new OutputFolder(scratch.Root).Write(Files);
        if (language == CodeLanguage.CSharp)
        {
            return PlayCSharp(scratch, recording);
        }

        var start = language == CodeLanguage.C ? BuildC(scratch, recording[0].Length) : BuildPython(scratch);
        var lines = Outside.Run(start, string.Concat(recording.Select(row => Join(" ", row) + "\n"))).Expect();
        return [.. lines.Trim().Split('\n').Select(line =>
            line.Trim().Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray())];
    }

    private static string Join(string separator, params double[] values) =>
        string.Join(separator, values.Select(value => value.ToString("R", CultureInfo.InvariantCulture)));

    private ProcessStartInfo BuildC(Scratch scratch, int width)
    {
        var u = width > 1 + Outputs ? $"row + {1 + Outputs}" : "NULL";
        scratch.Write("main.c", $$"""
            #include <stdio.h>
            #include "{{Name}}.h"
            int main(void)
            {
                double x[] = { {{Join(", ", Start)}} }, rate[{{Start.Length}}], row[{{width}}];
                for (;;) {
                    for (int k = 0; k < {{width}}; k++) if (scanf("%lf", row + k) != 1) return 0;
                    {{Name}}_rate(row[0], x, row + 1, {{u}}, rate);
                    {{Name}}_step(row[0], {{Join("", Period)}}, x, row + 1, {{u}});
                    for (int i = 0; i < {{Start.Length}}; i++) printf("%.17g ", rate[i]);
                    for (int i = 0; i < {{Start.Length}}; i++) printf("%.17g ", x[i]);
                    puts("");
                }
            }

            """);
        string[] strict = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"];
        Outside.Run(scratch.Root, "gcc", [.. strict, "main.c", Name + ".c", "-lm", "-o", "main"]).Expect();
        return new(scratch["main"]);
    }

    private ProcessStartInfo BuildPython(Scratch scratch) => new("python3", ["-B", scratch.Write("main.py", $"""
        import sys
        import {Name} as observer
        x = [{Join(", ", Start)}]
        for line in sys.stdin:
            t, *rest = map(float, line.split())
            y, u = rest[:{Outputs}], rest[{Outputs}:]
            rate = observer.rate(t, x, y, u)
            x = observer.step(t, {Join("", Period)}, x, y, u)
            print(*rate, *x)
        """)]);

    private double[][] PlayCSharp(Scratch scratch, double[][] recording)
    {
        var core = typeof(object).Assembly.Location;
        CSharpCompiler.Compile(scratch, "-target:library", $"-reference:{core}", "-out:observer.dll", Files[0].Name);
        using var image = File.OpenRead(scratch["observer.dll"]);
        var type = new AssemblyLoadContext(null).LoadFromStream(image).GetType(Name)!;
        var (rate, step) =
            (type.GetMethod("Rate")!.CreateDelegate<Rate>(), type.GetMethod("Step")!.CreateDelegate<Step>());
        double[] x = [.. Start];
        return [.. recording.Select(row =>
        {
            var slope = new double[x.Length];
            rate(row[0], x, row.AsSpan(1, Outputs), row.AsSpan(1 + Outputs), slope);
            step(row[0], Period, x, row.AsSpan(1, Outputs), row.AsSpan(1 + Outputs));
            return slope.Concat(x).ToArray();
        })];
    }
}
