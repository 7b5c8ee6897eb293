using System.Text;
using System.Text.Json;
using Obsynth.Cli;

namespace Obsynth.Tests;

/// <summary>Runs the tool's commands in this process.</summary>
internal static class Commands
{
    public static Ending Run(params string[] arguments) => Run(arguments, prepare: _ => { });

    public static Ending Run(string[] arguments, Action<Terminal> prepare, string input = "")
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        using var terminal = new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error);
        prepare(terminal);
        var code = Tool.Run(arguments, terminal);
        return new((int)code, output.ToString(), error.ToString());
    }

    /// <summary>The object that a command prints with --json, after asserting that it succeeds.</summary>
    public static JsonElement Json(params string[] arguments) => Run([.. arguments, "--json"]).Json();

    public static JsonElement Json(this Ending ending, int code = 0) => JsonElement.Parse(ending.Expect(code));

    public static double Number(this JsonElement json, string key) => json.GetProperty(key).GetDouble();

    public static bool IsNull(this JsonElement json, string key) =>
        json.GetProperty(key).ValueKind == JsonValueKind.Null;

    public static string[] Strings(this JsonElement json, string key) => json.GetProperty(key).Deserialize<string[]>()!;

    public static double[][] Gain(this JsonElement json) => json.GetProperty("gain").Deserialize<double[][]>()!;

    public static string[] WarningCodes(this JsonElement json) =>
        [.. json.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetProperty("code").GetString()!)];
}
