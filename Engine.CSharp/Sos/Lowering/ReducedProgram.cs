using Obsynth.Kernels;
using Obsynth.Solvers;
using Obsynth.Solvers.Embedded;
using Obsynth.Solvers.External;

namespace Obsynth.Sos.Lowering;

/// <summary>
/// A programme made ready for any solver: split by its symmetry, and rid of linear conditions, of dependent
/// equations and of unknowns that are in no equation. The unknowns that remain are its free variables.
/// </summary>
internal sealed class ReducedProgram : ISdp
{
    private readonly LinearForm?[] solved;
    private readonly List<int> free = [];
    private readonly bool consistent, hasLooseCost;

    public ReducedProgram(SosProgram program, bool useSymmetry)
    {
        UsesSymmetry = useSymmetry;
        var symmetry = new SignSymmetry(program, useSymmetry);
        Identities = [.. program.Constraints.Select(constraint => new Identity(constraint, symmetry))];
        var system = new Elimination(program.Unknowns);
        var zeros = program.Zeros.SelectMany(zero => zero.Terms.Values);
        foreach (var condition in Identities.SelectMany(identity => identity.Conditions).Concat(zeros))
        {
            system.Require(condition);
        }

        (solved, consistent) = (system.Solve(), system.IsConsistent);
        VariableOf = new int[program.Unknowns];
        Array.Fill(VariableOf, -1);
        (UnknownsOf, FirstBlock) = (new int[Identities.Length][], new int[Identities.Length + 1]);
        for (var k = 0; k < Identities.Length; k++)
        {
            UnknownsOf[k] = Substitute(Identities[k].Coefficients);
            FirstBlock[k + 1] = FirstBlock[k] + Identities[k].Blocks.Length;
        }

        var cost = program.Cost.Substitute(solved, Elimination.Cancelled);
        (Cost, Offset) = (new double[free.Count], cost.Constant);
        for (var i = cost.Constant == 0 ? 0 : 1; i < cost.Unknowns.Length; i++)
        {
            if (VariableOf[cost.Unknowns[i]] is >= 0 and var variable)
            {
                Cost[variable] = cost.Values[i];
            }
            else
            {
                hasLooseCost = true;
            }
        }

        Size = new([.. Identities.Select((identity, k) => new ConeCost(
            identity.Equations, UnknownsOf[k].Length, [.. identity.Blocks.Select(b => (double)b.Members.Length)]))],
            free.Count);
    }

    public bool UsesSymmetry { get; }

    /// <summary>One for each constraint.</summary>
    public Identity[] Identities { get; }

    /// <summary>The number of each identity's first block.</summary>
    public int[] FirstBlock { get; }

    /// <summary>The unknowns in each identity.</summary>
    public int[][] UnknownsOf { get; }

    /// <summary>The free variable that each unknown has become, or -1.</summary>
    public int[] VariableOf { get; }

    public double[] Cost { get; }

    public double Offset { get; }

    public ProgramSize Size { get; }

    /// <summary>Whether the semidefinite programme says all that there is to say.</summary>
    public bool NeedsSolver => consistent && !hasLooseCost && FirstBlock[^1] > 0;

    public SampledSdp Sampled(Workers workers) => SampledLowering.Lower(this, workers);

    public SparseSdp Sparse() => MatchedLowering.Lower(this);

    /// <summary>Settles what needs no solver, and leaves the rest to one.</summary>
    public SdpSolution Solve(Func<ISdp, SdpSolution> solver)
    {
        var solution = !consistent ? new(SolverStatus.Infeasible)
            : FirstBlock[^1] == 0 ? new(SolverStatus.Optimal, 0, new([], [], 0, 0))
            : solver(this);
        return hasLooseCost && solution.Status is SolverStatus.Optimal or SolverStatus.Inaccurate
            ? solution with { Status = SolverStatus.Unbounded, Point = null }
            : solution;
    }

    /// <summary>The value of every unknown, from those of the free variables.</summary>
    public double[] Restore(double[] variables)
    {
        var values = Array.ConvertAll(VariableOf, variable => variable < 0 ? 0 : variables[variable]);
        for (var unknown = 0; unknown < values.Length; unknown++)
        {
            values[unknown] = solved[unknown]?.Evaluate(values) ?? values[unknown];
        }

        return values;
    }

    private int[] Substitute(LinearForm[] forms)
    {
        var used = new HashSet<int>();
        for (var row = 0; row < forms.Length; row++)
        {
            forms[row] = forms[row].Substitute(solved, Elimination.Cancelled);
            foreach (var unknown in forms[row].Unknowns)
            {
                if (unknown != LinearForm.Unit && used.Add(unknown) && VariableOf[unknown] < 0)
                {
                    VariableOf[unknown] = free.Count;
                    free.Add(unknown);
                }
            }
        }

        return [.. used];
    }
}
