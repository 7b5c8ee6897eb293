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
    public const int UsualIterations = 25;

    public double IterationFlops
    {
        get
        {
            var (m, order) = (Equations, Equations + Unknowns);
            var factors = order * order * order / 3 + 100 * order * order;
            return factors + Blocks.Sum(n => m * m * n + BlockFlops(n, m));
        }
    }

    public double Bytes
    {
        get
        {
            var (m, order) = (Equations, Equations + Unknowns);
            return 8 * (order * order + m * Unknowns + Unknowns * Unknowns + Blocks.Sum(n => 4 * m * n + 9 * n * n));
        }
    }

    public static double BlockFlops(double n, double m) => 5e4 + n * (100 * m + n * (12 * m + 4000 + 100 * n));
}
