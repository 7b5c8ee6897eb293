using System.Globalization;

namespace Obsynth.Tests.Solvers;

/// <summary>
/// A maximisation for CSDP, written and read by none of the engine's code. Equation -1 is the objective.
/// </summary>
internal sealed class PlainSdp
{
    private readonly Dictionary<(int Equation, int Block, int Row, int Column), double> entries = [];

    public List<int> Sizes { get; } = [];

    public double[] RightSide { get; set; } = [];

    public static double[] Numbers(string line) =>
        [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(w => double.Parse(w, CultureInfo.InvariantCulture))];

    /// <summary>The maximum of an SDPA file.</summary>
    public static double Maximum(string text)
    {
        using var scratch = new Scratch();
        var ending = Outside.Run(scratch.Root, "csdp", scratch.Write("p.dat-s", text));
        Assert.True(ending.Code is 0 or 3, ending.Output);
        return Numbers(ending.Output.Split("Primal objective value:")[1].Split('\n')[0])[0];
    }

    public void Add(int equation, int block, int row, int column, double value)
    {
        var key = (equation, block, Math.Min(row, column), Math.Max(row, column));
        entries[key] = entries.GetValueOrDefault(key) + value;
    }

    /// <summary>Adds a free variable's coefficient, as the difference of two entries of a diagonal block.</summary>
    public void AddFree(int equation, int block, int variable, double value)
    {
        Add(equation, block, 2 * variable, 2 * variable, value);
        Add(equation, block, 2 * variable + 1, 2 * variable + 1, -value);
    }

    /// <summary>Solves it, and passes on each entry of X as block, row, column and value.</summary>
    public (int Code, int Iterations, double[] Y) Solve(int iterations, Action<int, int, int, double> entry)
    {
        using var scratch = new Scratch();
        scratch.Write("param.csdp", FormattableString.Invariant($"maxiter={iterations}\n"));
        var ending = Outside.Run(scratch.Root, "csdp", scratch.Write("p.dat-s", ToString()), "answer");
        double[][] lines = [.. File.ReadLines(scratch["answer"]).Select(Numbers)];
        foreach (var line in lines.Skip(1).Where(line => line[0] == 2))
        {
            entry((int)line[1] - 1, (int)line[2] - 1, (int)line[3] - 1, line[4]);
        }

        return (ending.Code, ending.Output.Split("Iter:").Length - 1, lines[0]);
    }

    public override string ToString() => string.Join('\n', new double[][]
        {
            [RightSide.Length], [Sizes.Count], [.. Sizes], RightSide,
        }
        .Concat(entries.Where(e => e.Value != 0).Select(e =>
            (double[])[e.Key.Equation + 1, e.Key.Block + 1, e.Key.Row + 1, e.Key.Column + 1, e.Value]))
        .Select(line => string.Join(' ', line.Select(x => x.ToString("R", CultureInfo.InvariantCulture))))) + "\n";
}
