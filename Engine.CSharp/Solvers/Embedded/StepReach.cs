namespace Obsynth.Solvers.Embedded;

/// <summary>How far a step can go before X or Z stops being definite, and how ⟨X, Z⟩ changes on the way.</summary>
internal readonly record struct StepReach(
    double Primal, double Dual, double AlongPrimal, double AlongDual, double AlongBoth)
{
    /// <summary>No step is longer than 1, so a boundary beyond this need not be found.</summary>
    public const double Far = 1.25;

    public static StepReach Unlimited => new(Far, Far, 0, 0, 0);

    /// <summary>The shorter of the two lengths, up to 1.</summary>
    public double Shorter => Math.Min(1, Math.Min(Primal, Dual));

    /// <summary>The product of the two lengths, each up to 1, by which steps are compared.</summary>
    public double Area => Math.Min(1, Primal) * Math.Min(1, Dual);

    public StepReach With(StepReach other) => new(
        Math.Min(Primal, other.Primal),
        Math.Min(Dual, other.Dual),
        AlongPrimal + other.AlongPrimal,
        AlongDual + other.AlongDual,
        AlongBoth + other.AlongBoth);

    public double Change(double primal, double dual) =>
        primal * AlongPrimal + dual * AlongDual + primal * dual * AlongBoth;
}
