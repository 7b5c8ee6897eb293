using System.Collections.Concurrent;
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Obsynth.Algebra;

namespace Obsynth.Simulation;

/// <summary>Writes formulas as instructions on the widest vectors that the processor has.</summary>
internal sealed class VectorEmitter(ILGenerator il)
{
    private static readonly Type Functions = Vector512.IsHardwareAccelerated ? typeof(Vector512) : typeof(Vector);
    private static readonly ILookup<string, MethodInfo> Methods = Functions.GetMethods().ToLookup(m => m.Name);
    private static readonly ConcurrentDictionary<string, MethodInfo> Found = new();

    public static Type VectorType { get; } =
        Vector512.IsHardwareAccelerated ? typeof(Vector512<double>) : typeof(Vector<double>);

    public static int Width => Vector512.IsHardwareAccelerated ? Vector512<double>.Count : Vector<double>.Count;

    /// <summary>The operations written so far.</summary>
    public int Count { get; private set; }

    /// <summary>The values of some formulas. A part that they share is computed once.</summary>
    public LocalBuilder[] Emit(IEnumerable<Expression> formulas, Func<Variable, LocalBuilder> valueOf)
    {
        var known = new Dictionary<Expression, LocalBuilder>();
        return [.. formulas.Select(Value)];

        LocalBuilder Value(Expression node) =>
            known.TryGetValue(node, out var local) ? local : known[node] = Compute(node);

        LocalBuilder Product(IEnumerable<Expression> factors) => factors.Select(Value).Aggregate(Multiply);

        LocalBuilder AddTerm(LocalBuilder sum, Expression term) => term.Operation == Operation.Product
            ? MultiplyAdd(Value(term.Arguments[0]), Product(term.Arguments.Skip(1)), sum)
            : Call("Add", sum, Value(term));

        LocalBuilder Compute(Expression node) => node.Operation switch
        {
            _ when node.IsConstant => Constant(node.ToDouble()),
            Operation.Symbol => valueOf(node.Symbol!),
            Operation.Sum => node.Arguments.Skip(1).Aggregate(Value(node.Arguments[0]), AddTerm),
            Operation.Product => Product(node.Arguments),
            Operation.Power => Power(Value(node.Arguments[0]), node.Exponent),
            Operation.Min => Call("Min", Value(node.Arguments[0]), Value(node.Arguments[1])),
            Operation.Max => Call("Max", Value(node.Arguments[0]), Value(node.Arguments[1])),
            _ => Function(node.Operation, Value(node.Arguments[0])),
        };
    }

    /// <summary>Names the vector on top of the stack.</summary>
    public LocalBuilder Keep()
    {
        var local = il.DeclareLocal(VectorType);
        il.Emit(OpCodes.Stloc, local);
        Count++;
        return local;
    }

    // Inlined into a long kernel, these would use up the compiler's budget for inlining.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Vector512<double> Exp(Vector512<double> x) => Vector512.Exp(x);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Vector<double> Exp(Vector<double> x) => Vector.Exp(x);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Vector512<double> Ln(Vector512<double> x) => Vector512.Log(x);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Vector<double> Ln(Vector<double> x) => Vector.Log(x);

    private static MethodInfo Find(string name, Type[] parameters) =>
        typeof(VectorEmitter).GetMethod(name, BindingFlags.NonPublic | BindingFlags.Static, parameters)
        ?? Methods[name]
            .Where(method => method.GetParameters().Length == parameters.Length)
            .Select(method => method.IsGenericMethod ? method.MakeGenericMethod(typeof(double)) : method)
            .First(method => method.ReturnType == VectorType
                && method.GetParameters().Select(p => p.ParameterType).SequenceEqual(parameters));

    private static MethodInfo Method(string name, int vectors) => Found.GetOrAdd(
        name, _ => Find(name, vectors == 0 ? [typeof(double)] : [.. Enumerable.Repeat(VectorType, vectors)]));

    private LocalBuilder Function(Operation operation, LocalBuilder x) => operation switch
    {
        Operation.Sin => Sin(x),
        Operation.Cos => Sin(Call("Add", x, Constant(Math.PI / 2))),
        Operation.Tan => Call("Divide", Sin(x), Function(Operation.Cos, x)),
        Operation.Atan => Atan(x),
        Operation.Tanh => Call("Subtract", Constant(1), Call(
            "Divide", Constant(2), Call("Add", Call(nameof(Exp), Call("Add", x, x)), Constant(1)))),
        Operation.Exp => Call(nameof(Exp), x),
        Operation.Ln => Call(nameof(Ln), x),
        Operation.Sqrt => Call(Vector512.IsHardwareAccelerated ? "Sqrt" : "SquareRoot", x),
        Operation.Abs => Call("Abs", x),

        // The sign of NaN is 0, so that a count of steps survives a trajectory that does not.
        _ => Call("Subtract", IsAbove(x, Constant(0)), IsAbove(Constant(0), x)),
    };

    private LocalBuilder IsAbove(LocalBuilder a, LocalBuilder b) =>
        Call("BitwiseAnd", Call("GreaterThan", a, b), Constant(1));

    /// <summary>Right to 1e-13, by Taylor's series on [−π/2, π/2]; several times faster than the library's.</summary>
    private LocalBuilder Sin(LocalBuilder x)
    {
        var turns = Call("Floor", MultiplyAdd(x, Constant(1 / Math.PI), Constant(0.5)));
        var odd = MultiplyAdd(Call("Floor", Multiply(turns, Constant(0.5))), Constant(-2), turns);
        var rest = Multiply(MultiplyAdd(turns, Constant(-Math.PI), x), MultiplyAdd(odd, Constant(-2), Constant(1)));
        return OddSeries(rest, k => 1 / MathNet.Numerics.SpecialFunctions.Factorial(k));
    }

    /// <summary>Right to 1e-13: the angle is halved three times, and then Gregory's series is short.</summary>
    private LocalBuilder Atan(LocalBuilder x)
    {
        x = Call("Max", Call("Min", x, Constant(1e100)), Constant(-1e100));
        for (var halving = 0; halving < 3; halving++)
        {
            x = Call("Divide", x, Call("Add", Constant(1), Function(Operation.Sqrt, MultiplyAdd(x, x, Constant(1)))));
        }

        return OddSeries(x, k => 8.0 / k);
    }

    /// <summary>c(1)·x − c(3)·x³ + … + c(17)·x¹⁷.</summary>
    private LocalBuilder OddSeries(LocalBuilder x, Func<int, double> c)
    {
        var (square, sum) = (Multiply(x, x), Constant(c(17)));
        for (var k = 15; k > 0; k -= 2)
        {
            sum = MultiplyAdd(sum, square, Constant(k % 4 == 1 ? c(k) : -c(k)));
        }

        return Multiply(sum, x);
    }

    private LocalBuilder Power(LocalBuilder x, int exponent) => exponent switch
    {
        < 0 => Call("Divide", Constant(1), Power(x, -exponent)),
        1 => x,
        _ when exponent % 2 == 0 => Power(Multiply(x, x), exponent / 2),
        _ => Multiply(x, Power(x, exponent - 1)),
    };

    private LocalBuilder Multiply(LocalBuilder a, LocalBuilder b) => Call("Multiply", a, b);

    private LocalBuilder MultiplyAdd(LocalBuilder a, LocalBuilder b, LocalBuilder c) =>
        Call("MultiplyAddEstimate", a, b, c);

    private LocalBuilder Constant(double value)
    {
        il.Emit(OpCodes.Ldc_R8, value);
        return Call("Create");
    }

    private LocalBuilder Call(string name, params LocalBuilder[] arguments)
    {
        Array.ForEach(arguments, argument => il.Emit(OpCodes.Ldloc, argument));
        il.Emit(OpCodes.Call, Method(name, arguments.Length));
        return Keep();
    }
}
