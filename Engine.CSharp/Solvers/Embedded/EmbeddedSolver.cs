using Obsynth.Kernels;

namespace Obsynth.Solvers.Embedded;

/// <summary>The built-in solver. At its time limit it drops the iteration in hand, and gives the best point.</summary>
internal sealed class EmbeddedSolver : ISdpSolver
{
    public void RequireInstalled(SolverSettings settings)
    {
        // It is part of this assembly.
    }

    public SdpSolution Solve(
        ISdp sdp, SolverSettings settings, IProgress<SolverProgress>? progress, CancellationToken token)
    {
        using var deadline = Deadline.After(settings.TimeLimit, token);
        using var workers = new Workers(settings.Threads, null, deadline.Token);
        var method = new InteriorPoint(settings, progress);
        try
        {
            var status = method.Run(sdp.Sampled(workers), workers);
            return method.Conclude(status);
        }
        catch (OperationCanceledException) when (!token.IsCancellationRequested)
        {
            return method.Conclude(SolverStatus.Limit);
        }
    }
}
