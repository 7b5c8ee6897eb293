using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Obsynth.Kernels;

namespace Obsynth.Benchmarks;

/// <summary>
/// The three large kernels on all cores, at the sizes of the paper's nonlinear example at degrees 4 and 6.
/// </summary>
public class KernelBenchmark
{
    private static readonly Workers Threads = new(Environment.ProcessorCount);
    private DenseMatrix wide, tall, definite, square, right;

    [Params("Symmetric product", "Cholesky", "Triangular solve")]
    public string Kernel { get; set; } = "";

    [Params(868, 3235)]
    public int Order { get; set; }

    public static void Run()
    {
        if (OpenBlas.Load() is not { } core)
        {
            Console.WriteLine("OpenBLAS is not installed.");
            return;
        }

        var job = Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance).WithEvaluateOverhead(false)
            .WithWarmupCount(2).WithIterationCount(9).WithInvocationCount(1).WithUnrollFactor(1);
        using var folder = new Folder();
        var config = ManualConfig.CreateEmpty()
            .AddJob(job).AddLogger(NullLogger.Instance).WithArtifactsPath(folder.Root);
        Table.Head("Kernel", "Order", "Ours, Gflop/s", $"OpenBLAS ({core}), Gflop/s", "Ratio");
        var reports = BenchmarkRunner.Run<KernelBenchmark>(config).Reports;
        foreach (var pair in reports.GroupBy(report => Case(report.BenchmarkCase)))
        {
            var (kernel, order) = pair.Key;
            var flops = (double)order * order * (kernel == "Cholesky" ? order / 3.0 : order / 4);
            double Rate(string name) =>
                flops / pair.Single(r => r.BenchmarkCase.Descriptor.WorkloadMethod.Name == name).ResultStatistics!.Min;
            var (ours, theirs) = (Rate(nameof(Ours)), Rate(nameof(Theirs)));
            Table.Row(kernel, order, $"{ours:0.0}", $"{theirs:0.0}", $"{ours / theirs:P0}");
        }
    }

    [GlobalSetup]
    public void Fill()
    {
        (wide, tall, right) = (new(Order / 4, Order), new(Order, Order / 4), new(Order, Order / 4));
        (definite, square) = (new(Order, Order), new(Order, Order));
        var random = new Random(0);
        for (var i = 0; i < wide.Rows * Order; i++)
        {
            wide[i / Order, i % Order] = random.NextDouble() - 0.5;
        }

        wide.TransposeTo(tall);
        definite.SetIdentity(Order);
        Product.Symmetric(wide, definite, Threads, add: true);

        // OpenBLAS's threads spin for a while after each call, and would take cores from whoever comes next.
        Thread.Sleep(300);
    }

    [IterationSetup]
    public void Reset()
    {
        definite.CopyTo(square);
        tall.CopyTo(right);
    }

    [Benchmark]
    public void Ours() => Choose(
        () => Product.Symmetric(wide, square, Threads),
        () => Cholesky.TryFactor(square, Threads),
        () => Triangular.SolveTransposed(square, right, Threads));

    [Benchmark]
    public void Theirs() => Choose(
        () => OpenBlas.Symmetric(wide, square),
        () => OpenBlas.Cholesky(square),
        () => OpenBlas.SolveTransposed(square, right));

    private static (string, int) Case(BenchmarkCase test) =>
        ((string)test.Parameters[nameof(Kernel)], (int)test.Parameters[nameof(Order)]);

    private void Choose(Action product, Action cholesky, Action solve) =>
        (Kernel == "Symmetric product" ? product : Kernel == "Cholesky" ? cholesky : solve)();
}
