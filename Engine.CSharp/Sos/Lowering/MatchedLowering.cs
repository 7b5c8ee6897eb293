using Obsynth.Solvers.External;

namespace Obsynth.Sos.Lowering;

/// <summary>Imposes each identity by matching its coefficients, which gives the sparse form of exports.</summary>
internal static class MatchedLowering
{
    public static SparseSdp Lower(ReducedProgram program)
    {
        var (entries, free) = (new List<BlockEntry>(), new List<FreeEntry>());
        var (sizes, right) = (new List<int>(), new List<double>());
        foreach (var identity in program.Identities)
        {
            var equationOf = new int?[identity.Coefficients.Length];
            foreach (var row in identity.Rows)
            {
                var (form, equation) = (identity.Coefficients[row], right.Count);
                equationOf[row] = equation;
                right.Add(form.Constant);
                free.AddRange(form.Unknowns.Zip(form.Values)
                    .Where(term => term.First != LinearForm.Unit)
                    .Select(term => new FreeEntry(equation, program.VariableOf[term.First], -term.Second)));
            }

            foreach (var block in identity.Blocks)
            {
                block.ForEachEntry((row, i, j, value) =>
                {
                    if (equationOf[row] is { } equation)
                    {
                        entries.Add(new(equation, sizes.Count, i, j, value));
                    }
                });
                sizes.Add(block.Members.Length);
            }
        }

        return new([.. sizes], entries, free, [.. right], program.Cost, program.Offset);
    }
}
