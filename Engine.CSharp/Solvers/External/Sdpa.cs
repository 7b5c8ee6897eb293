using System.Globalization;
using Obsynth.Kernels;

namespace Obsynth.Solvers.External;

/// <summary>SDPA 7. What it calls the dual is our programme: its yMat is X, and its xVec is −λ.</summary>
internal sealed class Sdpa() : ProgramSolver("sdpa", "Install it (on Debian and Ubuntu: apt-get install sdpa)")
{
    private const string Parameters = "param.sdpa";

    protected override string[] Prepare(PrivateRun run, SparseSdp sdp, SolverSettings settings)
    {
        // It gives up if no solution lies within omega times its start, without saying which side has none.
        var size = Math.Max(1, Math.Max(Vectors.MaxNorm(sdp.RightSide), Vectors.MaxNorm(sdp.Cost)));
        File.WriteAllText(run[Parameters], string.Create(CultureInfo.InvariantCulture, $"""
            {settings.MaxIterations} maxIteration
            {settings.GapTolerance:R} epsilonStar
            {1e3 * size:R} lambdaStar
            1e6 omegaStar
            {-1e6 * size * size:R} lowerBound
            {1e6 * size * size:R} upperBound
            0.1 betaStar
            0.2 betaBar
            0.9 gammaStar
            {settings.FeasibilityTolerance:R} epsilonDash
            %+.16e xPrint
            NOPRINT XPrint
            %+.16e YPrint
            %+.16e infPrint

            """));
        var threads = settings.Threads.ToString(CultureInfo.InvariantCulture);
        return ["-ds", Input, "-o", Output, "-p", Parameters, "-numThreads", threads];
    }

    protected override int? IterationIn(string[] words) =>
        words.Length == 9 && int.TryParse(words[0], NumberStyles.None, null, out var count) ? count : null;

    protected override SolverStatus Read(NumberReader output, int code, bool outOfIterations, Answer answer)
    {
        var status = output.After("phase.value").Word() switch
        {
            "pdOPT" => SolverStatus.Optimal,
            "pUNBD" or "pFEAS_dINF" => SolverStatus.Infeasible,
            "dUNBD" or "pINF_dFEAS" => SolverStatus.Unbounded,
            "pdFEAS" or "pFEAS" or "dFEAS" or "noINFO" or "pdINF" =>
                outOfIterations ? SolverStatus.Limit : SolverStatus.Inaccurate,
            _ => throw new FormatException("its phase is not a known one"),
        };
        output.After("xVec");
        for (var i = 0; i < answer.Multipliers.Length; i++)
        {
            answer.Multipliers[i] = -output.Number();
        }

        output.After("yMat");
        foreach (var (block, matrix) in answer.Blocks.Index())
        {
            for (var entry = 0; entry < matrix.Rows * matrix.Rows; entry++)
            {
                answer.Add(block + 1, entry / matrix.Rows + 1, entry % matrix.Rows + 1, output.Number());
            }
        }

        for (var i = 1; i <= 2 * answer.Free.Length; i++)
        {
            answer.Add(answer.Blocks.Length + 1, i, i, output.Number());
        }

        return status;
    }
}
