using System.Globalization;
using System.Text;
using Obsynth.Solvers;
using Obsynth.Solvers.External;
using static Obsynth.Tests.Sos.KnownPrograms;

namespace Obsynth.Tests.Solvers;

/// <summary>Reads mutated output of the real solvers. Set OBSYNTH_FUZZ to a number of cases for a longer run.</summary>
public sealed class OutputFuzzTests
{
    private static readonly string[] Insertions =
    [
        "\n", " ", "-", ".", "e", "{", "}", ",", "\0", "\uFFFD", "0", "7", "nan", "-inf", "1e308", "1e999", "1e-320",
        "2147483647", "99999999999", "\n2 1 1 1 -1e300\n", "\n2 0 0 0 1\n", "yMat", "phase.value", new('9', 5000),
    ];

    [Theory, With(SolverKind.Csdp), With(SolverKind.Sdpa)]
    public void Damaged_output_never_throws_and_is_never_taken_for_a_wrong_solution(SolverKind kind)
    {
        var (sdp, settings) = (Camel().Reduce(true).Sparse(), new SolverSettings());
        var (solver, output) = ((ProgramSolver)ISdpSolver.Of(kind), RealOutput(kind));
        SdpSolution Read(string text, int code) => solver.Read(new(new StringReader(text)), code, 10, sdp, settings);
        var cases = int.Parse(
            Environment.GetEnvironmentVariable("OBSYNTH_FUZZ") ?? "4000", CultureInfo.InvariantCulture);
        var (random, refused) = (new Random(0), 0);

        Assert.Equal(-1.031628, Read(output, 0).Point!.Free[0], 1e-5);
        for (var k = 0; k < cases; k++)
        {
            var solution = Read(Mutated(output, random), random.Next(4) == 0 ? random.Next(-1, 12) : 0);
            refused += solution.Status == SolverStatus.Failed ? 1 : 0;
            if (solution.Status is SolverStatus.Optimal or SolverStatus.Inaccurate)
            {
                Assert.Equal(-1.031628, solution.Point!.Free[0], solution.Status == SolverStatus.Optimal ? 1e-4 : 2e-2);
            }
        }

        Assert.InRange(refused, cases / 10, cases - 1);
    }

    private static string RealOutput(SolverKind kind)
    {
        using var scratch = new Scratch();
        using (var file = new StreamWriter(scratch["in"]))
        {
            Camel().Export().Write(file, SdpFormat.Sdpa);
        }

        var parameters = "100 1e-7 1e2 2 -1e5 1e5 0.1 0.2 0.9 1e-7 %+.16e NOPRINT %+.16e %+.16e".Split(' ');
        File.WriteAllLines(scratch["param"], parameters.Select(value => value + " ;"));
        _ = kind == SolverKind.Csdp
            ? Outside.Run(scratch.Root, "csdp", "in", "out")
            : Outside.Run(scratch.Root, "sdpa", "-ds", "in", "-o", "out", "-p", "param");
        return File.ReadAllText(scratch["out"]);
    }

    private static string Mutated(string text, Random random)
    {
        var mutant = new StringBuilder(text);
        for (var edits = random.Next(1, 4); edits > 0 && mutant.Length > 0; edits--)
        {
            var at = random.Next(mutant.Length);
            var length = Math.Min(mutant.Length - at, 1 << random.Next(9));
            _ = random.Next(5) switch
            {
                0 => mutant.Remove(at, length),
                1 => mutant.Remove(at, mutant.Length - at),
                2 => mutant.Insert(random.Next(mutant.Length), mutant.ToString(at, length)),
                3 => mutant.Remove(at, 1).Insert(at, (char)random.Next(128)),
                _ => mutant.Insert(at, Insertions[random.Next(Insertions.Length)]),
            };
        }

        return mutant.ToString();
    }
}
