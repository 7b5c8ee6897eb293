using Obsynth.Algebra;

namespace Obsynth.Output.Code;

/// <summary>One module that needs only the standard library.</summary>
internal sealed class PythonDialect : Dialect
{
    private static readonly HashSet<string> Reserved = Words("""
        False None True and as assert async await break class continue def del elif else except finally for from
        global if import in is lambda nonlocal not or pass raise return try while with yield abs min max math
        """);

    public override string Pi => "math.pi";

    public override bool IsReserved(string name) => Reserved.Contains(name);

    public override string Function(Operation operation) => operation switch
    {
        Operation.Ln => "math.log",
        Operation.Abs or Operation.Min or Operation.Max => operation.ToString().ToLowerInvariant(),
        _ => "math." + operation.ToString().ToLowerInvariant(),
    };

    public override string Power(string value, string exponent) => $"math.pow({value}, {exponent})";

    public override string Declare(string name, string value) => $"{name} = {value}";

    public override IReadOnlyList<OutputFile> Files(Observer observer) =>
        [new($"{observer.Name}_observer.py", Source(observer))];

    private static string Source(Observer observer) => $$""""
        """{{Block("", observer.Description)}}
        """

        import math

        STATES = {{Quote(observer.States)}}
        OUTPUTS = {{Quote(observer.Outputs)}}
        INPUTS = {{Quote(observer.Inputs)}}

        GAIN = [
            {{Block("    ", observer.GainRows.Zip(observer.States, (row, state) => $"[{row}],  # {state}"))}}
        ]


        def rate(t, estimate, y, u=()):
            """Return the rate of the estimate, for your own integrator."""
            return _corrected_rate(t, estimate, _innovation(t, estimate, y, u), u)


        def step(t, dt, estimate, y, u=()):
            """Return the estimate at t + dt by RK4, holding the input and the innovation taken at t."""
            innovation = _innovation(t, estimate, y, u)

            def stage(h, slope):
                return _corrected_rate(t + h, [x + h * k for x, k in zip(estimate, slope)], innovation, u)

            k1 = _corrected_rate(t, estimate, innovation, u)
            k2 = stage(dt / 2.0, k1)
            k3 = stage(dt / 2.0, k2)
            k4 = stage(dt, k3)
            return [x + dt / 6.0 * (a + 2.0 * b + 2.0 * c + d) for x, a, b, c, d in zip(estimate, k1, k2, k3, k4)]


        def _model_rates(t, states, inputs):
            """f: the rate of each state."""
            {{Body(observer.Rates, observer.States.Select(state => state + "'"))}}


        def _model_outputs(t, states, inputs):
            """h: what each sensor should read."""
            {{Body(observer.Measurements, observer.Outputs)}}


        def _innovation(t, estimate, y, u):
            if len(estimate) != len(STATES) or len(y) != len(OUTPUTS):
                raise ValueError(f"expected an estimate of {STATES} and a measurement of {OUTPUTS}")
            return [measured - expected for measured, expected in zip(y, _model_outputs(t, estimate, u))]


        def _corrected_rate(t, estimate, innovation, u):
            rates = _model_rates(t, estimate, u)
            return [f + sum(g * i for g, i in zip(row, innovation)) for f, row in zip(rates, GAIN)]

        """";

    private static string Quote(IEnumerable<string> names) =>
        $"[{string.Join(", ", names.Select(name => $"\"{name}\""))}]";

    private static string Body(Routine routine, IEnumerable<string> labels) => Block(
        "    ",
        [
            .. routine.Declarations,
            "return [",
            .. routine.Results.Zip(labels, (value, label) => $"    {value},  # {label}"),
            "]",
        ]);
}
