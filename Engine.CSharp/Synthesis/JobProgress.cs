namespace Obsynth.Synthesis;

/// <summary>How far a job has come. Reports may arrive on any thread.</summary>
/// <param name="Stage">What is being done, in a few words for the user.</param>
/// <param name="Fraction">An estimate of how much of that stage is done, from 0 to 1.</param>
public readonly record struct JobProgress(string Stage, double Fraction);
