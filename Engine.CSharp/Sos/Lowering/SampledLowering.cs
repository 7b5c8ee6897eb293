using Obsynth.Kernels;
using Obsynth.Solvers.Embedded;

namespace Obsynth.Sos.Lowering;

/// <summary>
/// Imposes each identity at points that determine it, so that every equation has rank one in every block. The idea
/// is Löfberg and Parrilo's.
/// </summary>
internal static class SampledLowering
{
    private const int LargeIdentity = 2500;

    private static readonly MonomialCache<SamplePoints> Points = new(points => points.Bytes);
    private static readonly MonomialCache<SampledBasis> Bases =
        new(basis => 8.0 * basis.Values.Rows * basis.Values.Stride);

    public static SampledSdp Lower(ReducedProgram program, Workers workers)
    {
        var cones = new SampledCone?[program.Identities.Length];
        workers.For(cones.Length, k => cones[k] = Lower(program, k, workers), program.Size.Flops / 100);
        if (Array.Exists(program.Identities, identity => identity.Equations > LargeIdentity))
        {
            // Choosing its points took a table as large as the Newton system, which can now have that memory.
            GC.Collect();
        }

        return new([.. cones.OfType<SampledCone>()], program.Cost, program.Offset);
    }

    private static SampledCone? Lower(ReducedProgram program, int index, Workers workers)
    {
        var (identity, unknowns) = (program.Identities[index], program.UnknownsOf[index]);
        var (support, blocks, count) = (identity.Shape.Support, identity.Blocks, identity.Equations);
        if (count == 0)
        {
            return null;
        }

        // Dependent rows make the points depend on the weights' coefficients, so those are not shared.
        var (shared, region) = (identity.Dependent.Count == 0, identity.Region.Key);
        SamplePoints Choose() => SamplePoints.Choose(identity, workers);
        var points = shared ? Points.GetOrAdd([support], Choose, region) : Choose();
        var bases = Array.ConvertAll(blocks, block =>
        {
            SampledBasis Orthonormal() => points.Orthonormalise(block.Shape.Basis, workers);
            return shared ? Bases.GetOrAdd([support, block.Shape.Basis], Orthonormal, region) : Orthonormal();
        });

        var (weights, values) = (new DenseMatrix(blocks.Length, count), new double[count]);
        for (var s = 0; s < blocks.Length; s++)
        {
            for (var k = 0; k < blocks[s].Weight.Length; k++)
            {
                points.Evaluate(blocks[s].WeightMonomials[k], values);
                Vectors.AddScaled(blocks[s].Weight[k], values, weights.Row(s));
            }
        }

        var (columns, right) = (new DenseMatrix(unknowns.Length, count), new double[count]);
        var columnOf = new Dictionary<int, int>(unknowns.Length);
        Array.ForEach(unknowns, unknown => columnOf[unknown] = columnOf.Count);
        for (var row = 0; row < support.Length; row++)
        {
            var form = identity.Coefficients[row];
            points.Evaluate(support[row], values);
            for (var i = 0; i < form.Unknowns.Length; i++)
            {
                var known = form.Unknowns[i] == LinearForm.Unit;
                var target = known ? right : columns.Row(columnOf[form.Unknowns[i]]);
                Vectors.AddScaled(known ? form.Values[i] : -form.Values[i], values, target);
            }
        }

        var coupling = new DenseMatrix(count, unknowns.Length);
        columns.TransposeTo(coupling);
        return new(bases, weights, Array.ConvertAll(unknowns, unknown => program.VariableOf[unknown]), coupling, right);
    }
}
