namespace Obsynth.Solvers.Embedded;

/// <summary>
/// What the embedded solver spends on one cone. Work is counted in flops of the large kernels; steps that run below
/// their rate are weighted up, so that the count follows the time.
/// </summary>
/// <param name="Equations">Its equations.</param>
/// <param name="Unknowns">The free variables in them.</param>
/// <param name="Blocks">The order of each block.</param>
internal readonly record struct ConeCost(double Equations, double Unknowns, IReadOnlyList<double> Blocks)
{
    public const int UsualIterations = 20;

    public double IterationFlops => FactorFlops + StepFlops;

    /// <summary>Forming and factoring its part of the Newton system.</summary>
    public double FactorFlops => Math.Pow(Equations + Unknowns, 3) / 3 + Equations * Equations * Blocks.Sum();

    /// <summary>The rest of an iteration.</summary>
    public double StepFlops
    {
        get
        {
            var m = Equations;
            return 100 * Math.Pow(m + Unknowns, 2) + Blocks.Sum(n => BlockFlops(n, m));
        }
    }

    public double Bytes
    {
        get
        {
            var (m, order) = (Equations, Equations + Unknowns);
            return 8 * (order * order + m * Unknowns + Unknowns * Unknowns + Blocks.Sum(n => 4 * m * n + 11 * n * n));
        }
    }

    public static double BlockFlops(double n, double m) => 5e4 + n * (100 * m + n * (12 * m + 4000 + 100 * n));
}
