using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Obsynth.Benchmarks;

/// <summary>The machine and the checkout that the benchmarks run in.</summary>
internal static class Machine
{
    public static string Description =>
        $"{Processor}, {Environment.ProcessorCount} threads, {VectorBits}-bit vectors, "
        + $"{GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 30} GiB, {RuntimeInformation.FrameworkDescription}";

    public static string ExampleFolder => Path.Combine(Checkout, "examples");

    public static string Checkout
    {
        get
        {
            var folder = new DirectoryInfo(AppContext.BaseDirectory);
            while (!File.Exists(Path.Combine(folder.FullName, "Hybrid.sln")))
            {
                folder = folder.Parent
                    ?? throw new DirectoryNotFoundException("Run the benchmarks inside the checkout.");
            }

            return folder.FullName;
        }
    }

    /// <summary>
    /// OpenBLAS's best kernel for this processor; null to let it choose. Its own choice goes by model number, so an
    /// older release falls back to slow code on a newer processor.
    /// </summary>
    public static string? BlasKernel => Avx512F.IsSupported ? "SkylakeX"
        : !Avx2.IsSupported ? null
        : Processor.Contains("AMD", StringComparison.Ordinal) ? "Zen" : "Haswell";

    private static int VectorBits => Avx512F.IsSupported ? 512 : Avx.IsSupported ? 256 : 128;

    private static string Processor =>
        (File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo") : [])
        .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':')[1].Trim()
        ?? RuntimeInformation.ProcessArchitecture.ToString();

    public static string Example(string name) => Path.Combine(ExampleFolder, name + ".obs");
}
