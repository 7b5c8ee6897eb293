using static Obsynth.Solvers.External.Fusion;

namespace Obsynth.Solvers.External;

/// <summary>MOSEK 10, through Fusion. It has been run against a stand-in for that API, and not against MOSEK.</summary>
internal sealed class Mosek : ISdpSolver
{
    public void RequireInstalled(SolverSettings settings) => Load(settings.MosekFolder);

    public SdpSolution Solve(
        ISdp sdp, SolverSettings settings, IProgress<SolverProgress>? progress, CancellationToken token)
    {
        var fusion = Load(settings.MosekFolder);
        try
        {
            using var model = (IDisposable)fusion.New("Model");
            return Solve(fusion, model, sdp.Sparse() with { TracePenalty = settings.TracePenalty }, settings, token);
        }
        catch (Exception failure) when (failure is DllNotFoundException or TypeInitializationException)
        {
            throw Unavailable("MOSEK's native library cannot be loaded", failure);
        }
        catch (Exception failure) when (failure is MissingMemberException or TypeLoadException)
        {
            throw Unavailable($"this MOSEK lacks a part of version 10's Fusion API ({failure.Message})", failure);
        }
        catch (Exception failure) when (fusion.Threw(failure))
        {
            token.ThrowIfCancellationRequested();
            return IsAboutLicence(failure.Message)
                ? throw new SolverUnavailableException(
                    $"MOSEK has no valid licence ({failure.Message}). Get one from mosek.com, and save it as "
                    + "mosek/mosek.lic in your home folder or name it in MOSEKLM_LICENSE_FILE",
                    failure)
                : new(SolverStatus.Failed) { Message = $"MOSEK: {failure.Message}" };
        }
    }

    private static SdpSolution Solve(
        Fusion fusion, object model, SparseSdp sdp, SolverSettings settings, CancellationToken token)
    {
        var (blocks, free, equations) = Build(fusion, model, sdp);
        Configure(model, settings);
        using var deadline = Deadline.After(settings.TimeLimit, token);
        using (deadline.Token.Register(() => Invoke(model, "BreakSolver")))
        {
            if (!deadline.IsCancellationRequested)
            {
                Invoke(model, "Solve");
            }
        }

        token.ThrowIfCancellationRequested();
        if (deadline.IsCancellationRequested)
        {
            return new(SolverStatus.Limit);
        }

        var iterations = TryInvoke(model, "GetSolverIntInfo", _ => "intpntIter") as int? ?? 0;
        switch (Invoke(model, "GetProblemStatus").ToString())
        {
            case "PrimalInfeasible" or "PrimalAndDualInfeasible":
                return new(SolverStatus.Infeasible, iterations);
            case "DualInfeasible":
                return new(SolverStatus.Unbounded, iterations);
        }

        var claim = Invoke(model, "GetPrimalSolutionStatus").ToString() == "Optimal" ? SolverStatus.Optimal
            : iterations >= settings.MaxIterations ? SolverStatus.Limit
            : SolverStatus.Inaccurate;
        TryInvoke(model, "AcceptedSolutionStatus", type => Enum.Parse(type, "Anything"));
        var answer = new Answer(sdp);
        foreach (var (variable, matrix) in blocks.Zip(answer.Blocks))
        {
            var level = (double[])Invoke(variable, "Level");
            for (var i = 0; i < matrix.Rows; i++)
            {
                level.AsSpan(i * matrix.Rows, matrix.Rows).CopyTo(matrix.Row(i));
            }
        }

        (free is null ? [] : (double[])Invoke(free, "Level")).CopyTo(answer.Free, 0);
        ((double[])Invoke(equations, "Dual")).CopyTo(answer.Multipliers, 0);
        return answer.Judge(claim, iterations, settings);
    }

    private static (object[] Blocks, object? Free, object Equations) Build(Fusion fusion, object model, SparseSdp sdp)
    {
        object Times(object vector, int length, IReadOnlyList<FreeEntry> entries) => fusion.Static("Expr", "Mul",
            fusion.Static("Matrix", "Sparse", sdp.RightSide.Length, length, entries.Select(e => e.Equation).ToArray(),
                entries.Select(e => e.Variable).ToArray(), entries.Select(e => e.Value).ToArray()),
            vector);

        // In halves, since Fusion evaluates a sum by recursion.
        object Sum(List<object> terms) => terms.Count == 1
            ? terms[0]
            : fusion.Static("Expr", "Add", Sum(terms[..(terms.Count / 2)]), Sum(terms[(terms.Count / 2)..]));

        var (sides, costs, entriesOf) = (new List<object>(), new List<object>(), sdp.Entries.ToLookup(e => e.Block));
        var blocks = Array.ConvertAll(
            sdp.BlockSizes, n => Invoke(model, "Variable", fusion.Static("Domain", "InPSDCone", n)));
        foreach (var (block, n) in sdp.BlockSizes.Index())
        {
            // The variable is symmetric, so one half can carry the coefficient of both.
            var flat = fusion.Static("Expr", "Flatten", blocks[block]);
            sides.Add(Times(flat, n * n, [.. entriesOf[block].Select(e =>
                new FreeEntry(e.Equation, e.Row * n + e.Column, (e.Row == e.Column ? 1 : 2) * e.Value))]));
            double[] trace = [.. Enumerable.Range(0, n * n).Select(k => k % (n + 1) == 0 ? sdp.TracePenalty : 0)];
            costs.Add(fusion.Static("Expr", "Dot", trace, flat));
        }

        var free = sdp.Cost.Length == 0
            ? null
            : Invoke(model, "Variable", sdp.Cost.Length, fusion.Static("Domain", "Unbounded"));
        if (free is not null)
        {
            sides.Add(Times(free, sdp.Cost.Length, sdp.FreeEntries));
            costs.Add(fusion.Static("Expr", "Dot", sdp.Cost, free));
        }

        Invoke(model, "Objective", fusion.Constant("ObjectiveSense", "Minimize"), Sum(costs));
        var equations = Invoke(model, "Constraint", Sum(sides), fusion.Static("Domain", "EqualsTo", sdp.RightSide));
        return (blocks, free, equations);
    }

    private static void Configure(object model, SolverSettings settings)
    {
        Invoke(model, "SetSolverParam", "numThreads", settings.Threads);
        Invoke(model, "SetSolverParam", "intpntMaxIterations", settings.MaxIterations);
        Invoke(model, "SetSolverParam", "intpntCoTolRelGap", Math.Min(1, settings.GapTolerance));
        Invoke(model, "SetSolverParam", "intpntCoTolPfeas", Math.Min(1, settings.FeasibilityTolerance));

        // By default it calls a point optimal that is a thousand times looser than asked.
        Invoke(model, "SetSolverParam", "intpntCoTolNearRel", 1.0);
        if (settings.TimeLimit is { } limit)
        {
            Invoke(model, "SetSolverParam", "optimizerMaxTime", Math.Max(0, limit.TotalSeconds));
        }
    }

    // Codes 1001 and 1008 are a licence that has expired and one that is missing.
    private static bool IsAboutLicence(string message) =>
        ((string[])["licens", "1001", "1008"]).Any(sign => message.Contains(sign, StringComparison.OrdinalIgnoreCase));
}
