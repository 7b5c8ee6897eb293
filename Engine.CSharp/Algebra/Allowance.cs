namespace Obsynth.Algebra;

/// <summary>An allowance of work, counted in small operations rather than seconds, so that results repeat.</summary>
internal sealed class Allowance(double operations)
{
    private double left = operations;

    public bool IsSpent => left <= 0;

    /// <summary>The cost of one operation on exact numbers of this length, in operations on short ones.</summary>
    public static double CostOf(double bits) => 1 + bits / 256 * (1 + bits / 2048);

    /// <summary>Takes some work out of the allowance, and tells whether it was covered.</summary>
    public bool Spend(double work) => (left -= work) >= 0;
}
