using System.Globalization;

namespace Obsynth.Solvers.External;

/// <summary>CSDP 6. It maximises minus our objective, so its y is −λ.</summary>
internal sealed class Csdp() : ProgramSolver("csdp", "Install it (on Debian and Ubuntu: apt-get install coinor-csdp)")
{
    protected override string[] Prepare(PrivateRun run, SparseSdp sdp, SolverSettings settings)
    {
        // Its gap is relative to 1 plus the size of both objectives.
        File.WriteAllText(run["param.csdp"], string.Create(CultureInfo.InvariantCulture, $"""
            axtol={settings.FeasibilityTolerance:R}
            atytol={settings.GapTolerance / 10:R}
            objtol={settings.GapTolerance / 3:R}
            pinftol=1e8
            dinftol=1e8
            maxiter={settings.MaxIterations}

            """));
        return [Input, Output];
    }

    protected override int? IterationIn(string[] words) =>
        words is ["Iter:", var number, ..] && int.TryParse(number, NumberStyles.None, null, out var count)
            ? count
            : null;

    protected override SolverStatus Read(NumberReader output, int code, bool outOfIterations, Answer answer)
    {
        for (var i = 0; i < answer.Multipliers.Length; i++)
        {
            answer.Multipliers[i] = -output.Number();
        }

        // Lines of matrix 1 are Z, and those of matrix 2 are X.
        while (!output.AtEnd)
        {
            var (matrix, block, row, column) = (output.Whole(), output.Whole(), output.Whole(), output.Whole());
            if (output.Number() is var value && matrix == 2)
            {
                answer.Add(block, row, column, value);
            }
        }

        return code switch
        {
            0 => SolverStatus.Optimal,
            1 => SolverStatus.Infeasible,
            2 => SolverStatus.Unbounded,
            4 => SolverStatus.Limit,
            >= 3 and <= 9 => SolverStatus.Inaccurate,
            _ => throw new FormatException("that code is not one of a finished solve"),
        };
    }
}
