using System.Globalization;
using Obsynth.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

// A section that takes names runs on those alone: `examples:pendulum,lorenz`, `degree6:csdp`, `states:2,4`.
(string Name, string Title, Action<string[]> Run)[] sections =
[
    ("kernels", "Dense kernels against OpenBLAS", _ => KernelBenchmark.Run()),
    ("degree4", "The paper's method at degree 4 against CSDP and SDPA", names => PeerBenchmark.Run(4, names)),
    ("degree6", "The paper's method at degree 6 against CSDP and SDPA", names => PeerBenchmark.Run(6, names)),
    ("threads", "Threads", _ => ScalingBenchmark.Threads()),
    ("chain", "Chained pieces", _ => ScalingBenchmark.Chains()),
    ("sizes", "Large programmes", _ => ScalingBenchmark.Sizes()),
    ("examples", "design and verify on the examples", ExampleBenchmark.Designs),
    ("certify", "certify and verify on the examples", ExampleBenchmark.Proofs),
    ("states", "Growth with the number of states", ExampleBenchmark.States),
    ("evaluate", "Simulation against a plain scalar loop, and evaluate", EvaluateBenchmark.Run),
    ("bound", "The ceiling against work, with estimates for clusters", BoundBenchmark.Run),
];

if (args is [ChainProgram.Verb, var pieces])
{
    ChainProgram.Solve(int.Parse(pieces, CultureInfo.InvariantCulture));
    return 0;
}

string[] words = [.. args.Where(word => word != "--record")];
var chosen = words is ["all"] ? [.. sections.Select(section => section.Name)] : words;
Action<string, Action> show = words.Length < args.Length ? Page.Record : (_, print) => print();
if (chosen.Length == 0 || !chosen.All(word => sections.Any(section => section.Name == word.Split(':')[0])))
{
    Console.Error.WriteLine("usage: Engine.Benchmarks [--record] all | SECTION[:NAME,NAME…]…\n");
    Array.ForEach(sections, section => Console.Error.WriteLine($"  {section.Name,-10}{section.Title}"));
    return 2;
}

show("machine", () => Console.WriteLine(Machine.Description));
foreach (var word in chosen.Select(word => word.Split(':', ',')))
{
    var (name, title, run) = sections.First(section => section.Name == word[0]);
    Console.WriteLine($"\n## {title}\n");
    show(name, () => run(word[1..]));
}

return 0;
