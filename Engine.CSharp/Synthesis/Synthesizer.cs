using Obsynth.Bounding;
using Obsynth.Model;
using Obsynth.Simulation;
using Obsynth.Solvers;

namespace Obsynth.Synthesis;

/// <summary>
/// The jobs of the <c>obsynth</c> tool, for programs. Each runs on the calling thread and some workers, and any number
/// may run at once. Cancellation and the time limit throw nothing: the job returns the best result so far.
/// </summary>
public static class Synthesizer
{
    /// <summary>Chooses the gain, proves what it achieves, and bounds what any gain could.</summary>
    /// <exception cref="DesignException">The plant blows up before the horizon.</exception>
    /// <exception cref="StiffnessException">The plant is too stiff to simulate.</exception>
    /// <exception cref="SolverUnavailableException">The chosen solver is not installed.</exception>
    public static Result Design(
        Design design,
        Settings? settings = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Run.Of(JobKind.Design, design, settings, progress, Pipeline.Design, cancellation);

    /// <summary>Simulates a gain, searching for the worst plant starts and signals.</summary>
    /// <param name="design">The design.</param>
    /// <param name="gain">Any gain. One outside the allowed set gets a warning.</param>
    /// <param name="period">The time between the steps of the generated observer; null for the continuous one.</param>
    /// <param name="settings">How to work.</param>
    /// <param name="progress">Told of each stage.</param>
    /// <param name="cancellation">Ends the job early.</param>
    /// <exception cref="DesignException">The gain does not fit the plant, or the plant blows up before the
    /// horizon.</exception>
    /// <exception cref="StiffnessException">The plant or the observer is too stiff to simulate.</exception>
    public static Result Evaluate(
        Design design,
        Gain gain,
        double? period = null,
        Settings? settings = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Run.Of(JobKind.Evaluate, design, settings, progress, run => Pipeline.Evaluate(run, gain, period), cancellation);

    /// <summary>Proves a set of initial errors for a gain.</summary>
    /// <exception cref="DesignException">The gain does not fit the plant, or the plant blows up.</exception>
    /// <exception cref="StiffnessException">The plant or the observer is too stiff to simulate.</exception>
    /// <exception cref="SolverUnavailableException">The chosen solver is not installed.</exception>
    public static Result Certify(
        Design design,
        Gain gain,
        Settings? settings = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Run.Of(JobKind.Certify, design, settings, progress, run => Pipeline.Certify(run, gain), cancellation);

    /// <summary>Runs the paper's method alone. Its gain is only a candidate: see <see cref="Design"/>.</summary>
    /// <exception cref="DesignException">The method does not apply to the design.</exception>
    /// <exception cref="ProgramTooLargeException">The design's degree needs more memory than there is.</exception>
    /// <exception cref="SolverUnavailableException">The chosen solver is not installed.</exception>
    public static Result Outer(
        Design design,
        Settings? settings = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Run.Of(JobKind.Outer, design, settings, progress, Pipeline.Outer, cancellation);

    /// <summary>Chooses the gain, and tightens the ceiling on what any gain could achieve. It proves no set.</summary>
    /// <exception cref="DesignException">The plant blows up, or the folder holds another design's cells.</exception>
    /// <exception cref="StiffnessException">The plant is too stiff to simulate.</exception>
    /// <exception cref="ClusterException">Slurm is missing, refuses the jobs, or keeps losing them.</exception>
    public static Result Bound(
        Design design,
        BoundSettings? bound = null,
        Settings? settings = null,
        IProgress<JobProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Run.Of(JobKind.Bound, design, settings, progress, run => Pipeline.Bound(run, bound ?? new()), cancellation);
}
