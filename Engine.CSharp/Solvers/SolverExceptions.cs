using System.Globalization;

namespace Obsynth.Solvers;

/// <summary>The chosen solver, or its licence, is missing. The message says how to get it.</summary>
public sealed class SolverUnavailableException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A programme needs more memory than there is. It was refused before that memory was asked for.</summary>
public sealed class ProgramTooLargeException(string message) : Exception(message)
{
    internal static string Describe(double equations, double bytes, double available) => string.Create(
        CultureInfo.InvariantCulture,
        $"{Count(equations)} equations and needs {Count(bytes / 1e9)} GB of memory, where {available / 1e9:0.#} GB "
        + $"may be used");

    private static string Count(double value) =>
        value.ToString(value >= 1e9 ? "0.0e0" : value >= 100 ? "N0" : "0.##", CultureInfo.InvariantCulture);
}
