namespace Obsynth.Solvers.External;

/// <summary>A solver that is another program, which reads an SDPA file and writes its answer to another file.</summary>
/// <param name="name">The program's name on PATH.</param>
/// <param name="source">How to get it.</param>
internal abstract class ProgramSolver(string name, string source) : ISdpSolver
{
    protected const string Input = "programme.dat-s", Output = "solution.txt";

    /// <summary>The program's path, where it is not to be looked for on PATH.</summary>
    public string? Path { get; init; }

    public void RequireInstalled(SolverSettings settings) => _ = Locate();

    public SdpSolution Solve(
        ISdp sdp, SolverSettings settings, IProgress<SolverProgress>? progress, CancellationToken token)
    {
        var (program, iterations) = (Locate(), 0);
        using var deadline = Deadline.After(settings.TimeLimit, token);
        var sparse = sdp.Sparse() with { TracePenalty = settings.TracePenalty };
        try
        {
            using var run = new PrivateRun();
            using (var file = new StreamWriter(run[Input]))
            {
                SdpaFile.Write(sparse, new(file, deadline.Token));
            }

            var code = run.Run(program, Prepare(run, sparse, settings), settings.Threads, Printed, deadline.Token);
            using var output = File.Exists(run[Output]) ? File.OpenText(run[Output]) : TextReader.Null;
            return Read(new(output, deadline.Token), code, iterations, sparse, settings);
        }
        catch (OperationCanceledException) when (!token.IsCancellationRequested)
        {
            return new(SolverStatus.Limit, iterations);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return new(SolverStatus.Failed, iterations) { Message = $"{name}'s temporary files: {failure.Message}" };
        }

        void Printed(string line)
        {
            if (IterationIn(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)) is { } iteration)
            {
                iterations = iteration;
                progress?.Report(new(iteration, double.NaN, double.NaN, 1 - Math.Pow(0.94, iteration)));
            }
        }
    }

    /// <summary>
    /// What the program's output and exit code amount to. Output that makes no sense is a failed solve.
    /// </summary>
    public SdpSolution Read(NumberReader output, int code, int iterations, SparseSdp sdp, SolverSettings settings)
    {
        try
        {
            var answer = new Answer(sdp);
            var claim = Read(output, code, iterations >= settings.MaxIterations, answer);
            return claim is SolverStatus.Infeasible or SolverStatus.Unbounded
                ? new(claim, iterations)
                : answer.Judge(claim, iterations, settings);
        }
        catch (FormatException failure)
        {
            return new(SolverStatus.Failed, iterations)
            {
                Message = FormattableString.Invariant(
                    $"{name} ended with code {code}, and its output cannot be used: {failure.Message}"),
            };
        }
    }

    /// <summary>Writes the program's settings, and gives its arguments.</summary>
    protected abstract string[] Prepare(PrivateRun run, SparseSdp sdp, SolverSettings settings);

    /// <summary>The iteration that a printed line reports, if it does.</summary>
    protected abstract int? IterationIn(string[] words);

    /// <summary>Fills in the answer, and gives the status that the program claims.</summary>
    /// <exception cref="FormatException">The output is not what the program writes.</exception>
    protected abstract SolverStatus Read(NumberReader output, int code, bool outOfIterations, Answer answer);

    private string Locate() => Path ?? PrivateRun.Find(name) ?? throw new SolverUnavailableException(
        $"the solver {name} is not on PATH. {source}, or use the embedded solver");
}
