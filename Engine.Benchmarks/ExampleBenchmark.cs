using System.Text.Json.Nodes;

namespace Obsynth.Benchmarks;

/// <summary>The tool's commands as users run them: whole processes, with default settings.</summary>
internal static class ExampleBenchmark
{
    private static readonly string[] Shares = ["Proved", "Simulated", "Proved ÷ simulated"];

    public static void Designs(string[] names)
    {
        Table.Head(["Design", "`design`", "Memory", .. Shares, "Ceiling", "`verify`"]);
        foreach (var name in Examples(names))
        {
            Design(name, Machine.Example(name));
        }
    }

    /// <summary>Proves the gain that the search alone finds.</summary>
    public static void Proofs(string[] names)
    {
        Table.Head(["Design", "Gain", "`design --no-proof`", "`certify`", "Memory", .. Shares, "`verify`"]);
        foreach (var name in Examples(names))
        {
            using var folder = new Folder();
            var search = Timed.Tool("design", Machine.Example(name), "--no-proof");
            var gain = string.Join(',', search.Json["gain"]!.AsArray().SelectMany(row => row!.AsArray()));
            var run = Timed.Tool("certify", Machine.Example(name), $"--gain={gain}", "--out", folder.Root);
            var verify = Verify(Machine.Example(name), folder);
            Table.Row([name, gain, search.Time, run.Time, run.Memory, .. SharesOf(run.Json), verify]);
        }
    }

    /// <summary>
    /// A chain of lags with a saturating feedback around it, of which every second state is measured.
    /// </summary>
    public static void States(string[] counts)
    {
        Table.Head(["States", "`design`", "Memory", .. Shares, "Ceiling", "`verify`"]);
        using var folder = new Folder();
        foreach (var n in counts.Length > 0 ? counts.Select(count => int.Parse(count, null)) : [2, 3, 4, 6, 8])
        {
            int[] all = [.. Enumerable.Range(1, n)], measured = [.. all.Where(i => i % 2 == 1)];
            File.WriteAllLines(folder["lags.obs"], [
                $"state {string.Join(", ", all.Select(i => $"x{i}"))}",
                .. all.Select(i => $"x{i}' = -x{i} + {(i < n ? $"2*x{i + 1}" : "0.5*tanh(x1)")}"),
                .. measured.Select(i => $"output y{i} = x{i}"),
                .. from i in all
                   from y in measured
                   select $"gain L.x{i}{(n > 2 ? $".y{y}" : "")} {(i - y is 0 or 1 ? "in [0, 8]" : "= 0")}",
                "initial ball(1)", "error ball(1)", "target ball(0.05)", "horizon 1"]);
            Design($"{n}", folder["lags.obs"]);
        }
    }

    private static void Design(string label, string file)
    {
        using var folder = new Folder();
        var run = Timed.Tool("design", file, "--out", folder.Root);
        Table.Row([label, run.Time, run.Memory, .. SharesOf(run.Json), Table.Percent((double?)run.Json["ceiling"]),
            Verify(file, folder)]);
    }

    private static string Verify(string file, Folder folder)
    {
        var certificate = folder["certificate.json"];
        var run = File.Exists(certificate) ? Timed.Tool("verify", file, certificate) : null;
        return run is null ? "" : (bool?)run.Json["valid"] == true ? run.Time : "rejected";
    }

    private static string[] SharesOf(JsonNode result)
    {
        var (proved, simulated) = ((double?)result["provedShare"], (double?)result["simulatedShare"]);
        return [Table.Percent(proved), Table.Percent(simulated), Table.Percent(proved / simulated)];
    }

    private static IEnumerable<string> Examples(string[] names) => names.Length > 0
        ? names
        : Directory.GetFiles(Machine.ExampleFolder, "*.obs")
            .Select(path => Path.GetFileNameWithoutExtension(path)).Order();
}
