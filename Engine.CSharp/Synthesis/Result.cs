using System.Numerics;
using Obsynth.Bounding;
using Obsynth.Checking;
using Obsynth.Model;
using Obsynth.Outer;
using Obsynth.Proof;
using Obsynth.Simulation;

namespace Obsynth.Synthesis;

/// <summary>The method of <see cref="Synthesizer"/> that gave a result.</summary>
internal enum JobKind
{
    Design,
    Evaluate,
    Certify,
    Outer,
    Bound,
}

/// <summary>
/// What a job found. A share is a fraction of the volume of E, from 0 to 1. A figure that the job does not seek is
/// null; so is one that it failed to obtain, and a warning then says why.
/// </summary>
public sealed record Result
{
    internal Result(JobKind kind, Design design, Settings settings) =>
        (Kind, Design, Settings) = (kind, design, settings);

    /// <summary>The question.</summary>
    public Design Design { get; }

    /// <summary>The settings that were used.</summary>
    public Settings Settings { get; }

    /// <summary>The gain that was chosen or given.</summary>
    public Gain? Gain { get; internal init; }

    /// <summary>The gain achieves at least this share: that of <see cref="ProvedSet"/>.</summary>
    public double? ProvedShare => Proof?.ProvedShare;

    /// <summary>Simulation found no counterexample for this share.</summary>
    public double? SimulatedShare => Evaluation?.Share;

    /// <summary>No allowed gain achieves a larger share, up to the error of sampling a volume.</summary>
    public double? Ceiling => Consistency.Reconcile(
        SimulatedShare, new[] { Cells.Max(cell => (double?)cell.Ceiling), Outer?.Ceiling }.Min());

    /// <summary>Conditions in the .obs language. An initial error that meets them all is proved to be good.</summary>
    public IReadOnlyList<string>? ProvedSet => Proof?.ProvedSet;

    /// <summary>The proof, which the exact checker has accepted.</summary>
    public Certificate? Certificate => Proof?.Certificate;

    /// <summary>An initial error for which the gain fails.</summary>
    public Counterexample? Counterexample => Evaluation?.Counterexample;

    /// <summary>The poles of the error dynamics, linearised in the middle of the initial set.</summary>
    public IReadOnlyList<Complex>? Poles => Aftermath?.Poles;

    /// <summary>The answer of the paper's method.</summary>
    public OuterResult? Outer { get; internal init; }

    /// <summary>The simulated share of the paper's gain, in the result of a design.</summary>
    public double? OuterShare { get; internal init; }

    /// <summary>Cells that cover the allowed gains, each with its own ceiling.</summary>
    public IReadOnlyList<GainCell> Cells { get; internal init; } = [];

    /// <summary>The Kalman and pole-placement gains of the linearised plant, for comparison.</summary>
    public IReadOnlyList<Baseline> Baselines { get; internal init; } = [];

    /// <summary>What the user should know.</summary>
    public IReadOnlyList<Warning> Warnings => [.. Design.Warnings.Union(Advice).Union(Notes)];

    /// <summary>Whether cancellation or the time limit ended the job early, so that this is the best so far.</summary>
    public bool WasCutShort { get; internal init; }

    internal JobKind Kind { get; }

    /// <summary>The period of the sampled observer that was simulated; null for the continuous one.</summary>
    internal double? Period { get; init; }

    /// <summary>The share of the continuous observer, where a sampled one was simulated.</summary>
    internal double? ContinuousShare { get; init; }

    internal Evaluation? Evaluation { get; init; }

    internal Aftermath? Aftermath { get; init; }

    /// <summary>Null where nothing is proved.</summary>
    internal ProofResult? Proof { get; init; }

    /// <summary>Whether an error in E lies in the proved set.</summary>
    internal Func<double[], bool>? IsProved => Proof?.Contains;

    /// <summary>Warnings about the gain, which go when another takes its place.</summary>
    internal IReadOnlyList<Warning> Advice { get; init; } = [];

    /// <summary>Warnings about the run.</summary>
    internal IReadOnlyList<Warning> Notes { get; init; } = [];

    /// <summary>The three figures and the gain, on one line.</summary>
    public override string ToString()
    {
        static string Share(double? share) => share is { } value ? Wording.Percent(value) : "none";
        return $"{Design.Name}: gain {Gain?.ToString() ?? "none"}; proved {Share(ProvedShare)}, "
            + $"simulated {Share(SimulatedShare)}, ceiling {Share(Ceiling)}";
    }
}
