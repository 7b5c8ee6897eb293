using System.CommandLine;

namespace Obsynth.Cli;

/// <summary>What several commands take. Values arrive as text, and <see cref="Call"/> reads them.</summary>
internal static class Flags
{
    public static readonly Argument<string> File =
        new("FILE") { Description = "The .obs file, or - for standard input" };

    public static readonly Option<bool> Json = Switch("--json", "Print one JSON object, and nothing else");

    public static readonly Option<string[]> Set = new("--set")
    {
        HelpName = "NAME=VALUE",
        Description = "Override a param of the file; may be repeated",
    };

    public static readonly Option<string[]> Slice = new("--slice")
    {
        HelpName = "E0",
        Description = "An initial error at which the report draws {w >= 1}, such as 0.2,-0.2; may be repeated",
    };

    public static readonly Option<string> Gain =
        Value("--gain", "G", "The gain, row by row, a row for each state: 9.8,-1.5", required: true);

    public static readonly Option<string> Out = Value("--out", "DIR", "Write the result and its report to this folder");
    public static readonly Option<bool> NoProof = Switch("--no-proof", "Leave out the proof");
    public static readonly Option<string> Degree = Value("--degree", "D", "The degree of the paper's relaxation");
    public static readonly Option<string> Solver = Value("--solver", "embedded|csdp|sdpa|mosek", "The SDP solver");
    public static readonly Option<string> Threads = Value("--threads", "N", "Use at most this many threads");
    public static readonly Option<string> Seed = Value("--seed", "N", "Choose other samples; 0 by default");

    public static readonly Option<string> TimeLimit =
        Value("--time-limit", "SECONDS", "Stop then, with the best result so far");

    /// <summary>Those of every command that computes.</summary>
    public static Option[] Work => [Set, Threads, Seed, TimeLimit];

    /// <summary>Those that a script may pass to every command, whether or not the command has a use for them.</summary>
    public static Option[] Harmless => [NoProof, Degree, Solver, Threads, Seed, TimeLimit];

    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> Value(string name, string value, string description, bool required = false) =>
        new(name) { HelpName = value, Description = description, Required = required };
}
