using Obsynth.Algebra;

namespace Obsynth.Checking;

/// <summary>
/// The evidence that a gain brings a set of initial errors to the target. It holds shapes and witnesses only: the
/// <see cref="Checker"/> derives every condition from the design.
/// </summary>
public sealed record Certificate
{
    internal Certificate(
        string system, IReadOnlyList<double> gain, IReadOnlyList<Polynomial> set, Evidence? plant, Evidence error) =>
        (System, Gain, Set, Plant, Error) = (system, gain, set, plant, error);

    /// <summary>The name of the design that it was made for. Nothing is decided by it.</summary>
    public string System { get; internal init; }

    /// <summary>The gain's entries, row by row.</summary>
    public IReadOnlyList<double> Gain { get; internal init; }

    /// <summary>Polynomials in the errors. The set in question is the part of E where each is at most 1.</summary>
    internal IReadOnlyList<Polynomial> Set { get; init; }

    /// <summary>That the plant keeps to a tube. Without it, nothing is assumed of the plant but its envelope.</summary>
    internal Evidence? Plant { get; init; }

    /// <summary>That the error keeps to a tube and to its bound, and ends in the target.</summary>
    internal Evidence Error { get; init; }
}

/// <summary>A tube, the witnesses that motions start in it, and the funnels that keep them there.</summary>
internal sealed record Evidence(
    IReadOnlyList<Piece> Pieces,
    IReadOnlyDictionary<string, Witness> Witnesses,
    IReadOnlyList<Funnel> Funnels);

/// <summary>A stretch of time, up to the fraction <paramref name="End"/> of the horizon, and its ellipsoid.</summary>
internal sealed record Piece(Rational End, Frame Frame);

/// <summary>
/// A polynomial for each of the first few pieces that does not increase along any motion. It answers for each exit
/// that it has a witness for. <paramref name="Order"/> is the degree to which the dynamics' slopes are enclosed.
/// </summary>
internal sealed record Funnel(
    int Order, IReadOnlyList<Polynomial> Values, IReadOnlyDictionary<string, Witness> Witnesses);

/// <summary>The certificate does not prove its claim. The message names the condition that fails.</summary>
internal sealed class RejectedException(string message) : Exception(message)
{
    public static void Unless(bool holds, string reason)
    {
        if (!holds)
        {
            throw new RejectedException(reason);
        }
    }
}
