namespace Obsynth.Kernels;

/// <summary>
/// The generalised conjugate residual method, for a system whose factorisation is too inexact for plain iterative
/// refinement. It combines the factorisation's answers to leave the least residual, so it never makes that worse.
/// </summary>
/// <param name="equations">The length of a residual.</param>
/// <param name="unknowns">The length of a solution.</param>
internal sealed class ConjugateResidual(int equations, int unknowns)
{
    private const int MostDirections = 24;

    // It gives up once this many directions in a row have not gained a fifth.
    private const int Patience = 4;

    private readonly List<double[]> directions = [], images = [];

    /// <summary>The right-hand side, which <see cref="Solve"/> turns into what is left of it.</summary>
    public double[] Residual { get; } = new double[equations];

    public double[] Solution { get; } = new double[unknowns];

    /// <param name="guess">Writes an approximate solution for <see cref="Residual"/>, and then its true image.</param>
    /// <param name="allowed">The largest entry that may be left of the residual.</param>
    public void Solve(Action<double[], double[]> guess, double allowed)
    {
        Array.Clear(Solution);
        var (record, idle) = (Vectors.Dot(Residual, Residual), 0);
        for (var k = 0; k < MostDirections && idle < Patience && Vectors.MaxNorm(Residual) > allowed; k++)
        {
            if (k == directions.Count)
            {
                directions.Add(new double[unknowns]);
                images.Add(new double[equations]);
            }

            var (direction, image) = (directions[k], images[k]);
            guess(direction, image);
            var before = Vectors.Dot(image, image);
            for (var earlier = 0; earlier < k; earlier++)
            {
                var overlap = Vectors.Dot(images[earlier], image);
                Vectors.AddScaled(-overlap, images[earlier], image);
                Vectors.AddScaled(-overlap, directions[earlier], direction);
            }

            var square = Vectors.Dot(image, image);
            if (!(square > 1e-16 * before))
            {
                return;
            }

            Vectors.Scale(1 / Math.Sqrt(square), image);
            Vectors.Scale(1 / Math.Sqrt(square), direction);
            var length = Vectors.Dot(image, Residual);
            Vectors.AddScaled(-length, image, Residual);
            Vectors.AddScaled(length, direction, Solution);
            var left = Vectors.Dot(Residual, Residual);
            (record, idle) = left < 0.64 * record ? (left, 0) : (record, idle + 1);
        }
    }
}
