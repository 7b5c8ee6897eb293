using Obsynth.Tests.Solvers;

// The part of MOSEK's Fusion API that the adapter calls, under its own names. CSDP solves the model that is built.
#pragma warning disable CA1710, CA1711, CA1716, CA1822, IDE0130
namespace mosek.fusion;

public enum ObjectiveSense { Minimize, Maximize }

public enum ProblemStatus { Unknown, PrimalAndDualFeasible, PrimalInfeasible, DualInfeasible }

public enum SolutionStatus { Unknown, Optimal }

public enum AccSolutionStatus { Optimal, Anything }

public sealed class OptimizeError(string message) : Exception(message);

public sealed record PSDDomain(int Order);

public sealed record LinearDomain(double[]? Values);

public static class Domain
{
    public static PSDDomain InPSDCone(int n) => new(n);

    public static LinearDomain Unbounded() => new(Values: null);

    public static LinearDomain EqualsTo(double[] values) => new(values);
}

public sealed record Matrix(int Columns, int[] I, int[] J, double[] Values)
{
    public static Matrix Sparse(int rows, int columns, int[] i, int[] j, double[] values) =>
        i.All(row => row < rows) && j.All(column => column < columns)
            ? new(columns, i, j, values)
            : throw new OptimizeError("An entry lies outside the matrix.");
}

/// <summary>A vector whose rows are sums of the entries of variables.</summary>
public class Expression
{
    internal List<(int Row, Variable Variable, int Entry, double Value)> Terms { get; init; } = [];
}

public sealed class Variable : Expression
{
    private readonly Model model;

    internal Variable(Model model, int? order, int length)
    {
        (this.model, Order, Values) = (model, order, new double[length]);
        Terms.AddRange(Enumerable.Range(0, length).Select(k => (k, this, k, 1.0)));
    }

    internal int? Order { get; }

    internal double[] Values { get; }

    public double[] Level() => model.Accepted(Values);
}

public sealed class Constraint(Func<double[]> dual)
{
    public double[] Dual() => dual();
}

public static class Expr
{
    public static Expression Flatten(Expression e) => new() { Terms = e.Terms };

    public static Expression Add(Expression a, Expression b) => new() { Terms = [.. a.Terms, .. b.Terms] };

    public static Expression Dot(double[] a, Expression e) =>
        new() { Terms = [.. e.Terms.Select(t => (0, t.Variable, t.Entry, a[t.Row] * t.Value))] };

    public static Expression Mul(Matrix a, Expression e)
    {
        var rows = e is Variable { Order: not null } || e.Terms.Count != a.Columns
            ? throw new OptimizeError("The shapes do not match.")
            : e.Terms;
        return new() { Terms = [.. a.J.Select((j, k) => (a.I[k], rows[j].Variable, rows[j].Entry, a.Values[k]))] };
    }
}

public sealed class Model : IDisposable
{
    private static readonly string[] Parameters =
    [
        "numThreads", "optimizerMaxTime", "intpntMaxIterations",
        "intpntCoTolRelGap", "intpntCoTolPfeas", "intpntCoTolNearRel",
    ];

    private readonly List<Variable> variables = [];
    private readonly Dictionary<string, double> parameters = [];
    private readonly PlainSdp sdp = new();
    private (int Code, int Iterations, double[] Y) outcome;
    private AccSolutionStatus accepted;

    internal static AsyncLocal<bool> LacksLicence { get; } = new();

    public Variable Variable(PSDDomain domain) =>
        Add(new(this, domain.Order, domain.Order * domain.Order), domain.Order);

    public Variable Variable(int length, LinearDomain domain) =>
        domain.Values is null ? Add(new(this, null, length), -2 * length) : throw new NotSupportedException();

    public void Objective(ObjectiveSense sense, Expression e) =>
        Enter(e, -1, sense == ObjectiveSense.Minimize ? -1 : 1);

    public Constraint Constraint(Expression e, LinearDomain domain)
    {
        sdp.RightSide = domain.Values!;
        Enter(e, 0, 1);
        return new(() => Accepted([.. outcome.Y.Select(y => -y)]));
    }

    public void SetSolverParam(string name, int value) => SetSolverParam(name, (double)value);

    public void SetSolverParam(string name, double value) =>
        parameters[name] = Parameters.Contains(name)
            ? value
            : throw new OptimizeError($"There is no parameter {name}.");

    public void AcceptedSolutionStatus(AccSolutionStatus what) => accepted = what;

    public void Solve()
    {
        if (LacksLicence.Value)
        {
            throw new OptimizeError("(1008): License cannot be located.");
        }

        outcome = sdp.Solve((int)parameters["intpntMaxIterations"], (block, i, j, value) =>
        {
            var (order, values) = (variables[block].Order, variables[block].Values);
            if (order is { } n)
            {
                values[i * n + j] = values[j * n + i] = value;
            }
            else
            {
                values[i / 2] += i % 2 == 0 ? value : -value;
            }
        });
    }

    public int GetSolverIntInfo(string name) =>
        name == "intpntIter" ? outcome.Iterations : throw new OptimizeError(name);

    public ProblemStatus GetProblemStatus() => outcome.Code switch
    {
        0 => ProblemStatus.PrimalAndDualFeasible,
        1 => ProblemStatus.PrimalInfeasible,
        2 => ProblemStatus.DualInfeasible,
        _ => ProblemStatus.Unknown,
    };

    public SolutionStatus GetPrimalSolutionStatus() =>
        outcome.Code == 0 ? SolutionStatus.Optimal : SolutionStatus.Unknown;

    public void BreakSolver()
    {
        // A solve here is too short to need stopping.
    }

    public void Dispose() => variables.Clear();

    internal double[] Accepted(double[] values) => outcome.Code == 0 || accepted == AccSolutionStatus.Anything
        ? values
        : throw new OptimizeError("The solution's status is not an accepted one.");

    private Variable Add(Variable variable, int size)
    {
        variables.Add(variable);
        sdp.Sizes.Add(size);
        return variable;
    }

    private void Enter(Expression e, int firstRow, double sign)
    {
        foreach (var (row, variable, entry, value) in e.Terms)
        {
            var block = variables.IndexOf(variable);
            if (variable.Order is { } n)
            {
                sdp.Add(firstRow + row, block, entry / n, entry % n, sign * value / (entry / n == entry % n ? 1 : 2));
            }
            else
            {
                sdp.AddFree(firstRow + row, block, entry, sign * value);
            }
        }
    }
}
