using System.Reflection.Emit;
using Obsynth.Algebra;

namespace Obsynth.Simulation;

/// <summary>Gives a variable a new value.</summary>
internal readonly record struct Assignment(Variable Target, Expression Value);

/// <summary>Gives each variable a row of a <see cref="Sheet"/>, in the order in which they are asked for.</summary>
internal sealed class Layout
{
    private readonly Dictionary<Variable, int> rows = [];

    public int Count => rows.Count;

    public int this[Variable variable] => rows.TryGetValue(variable, out var row) ? row : rows[variable] = rows.Count;

    public int[] RowsOf(IEnumerable<Variable> variables) => [.. variables.Select(variable => this[variable])];
}

/// <summary>A row of values for each variable, with a lane for each trajectory.</summary>
internal sealed unsafe class Sheet
{
    /// <summary>Several vectors' worth, so that the processor can overlap their chains of operations.</summary>
    public const int Lanes = 64;

    private const int CacheLine = 64;
    private readonly double[] cells;
    private readonly int origin;

    public Sheet(int rows)
    {
        cells = GC.AllocateArray<double>(rows * Lanes + CacheLine / sizeof(double), pinned: true);
        fixed (double* first = cells)
        {
            origin = (int)(-(long)first & (CacheLine - 1)) / sizeof(double);
        }
    }

    public Span<double> this[int row] => Rows(row, 1);

    public ref double this[int row, int lane] => ref cells[origin + row * Lanes + lane];

    public Span<double> Rows(int first, int count) => cells.AsSpan(origin + first * Lanes, count * Lanes);
}

/// <summary>
/// Stages of assignments, compiled to vector code that runs them on every lane of a sheet. The assignments of one stage
/// happen at once, and see those of earlier stages.
/// </summary>
internal sealed class Kernel
{
    // Stages share a loop, and so registers, up to this many operations. A longer chain of them would keep the
    // processor from overlapping one vector's work with the next one's.
    private const int OperationsInMethod = 40;

    private readonly List<Body> methods = [];

    public Kernel(Layout layout, params IEnumerable<Assignment[]> stages)
    {
        var pending = new Queue<Assignment[]>(stages);
        while (pending.Count > 0)
        {
            methods.Add(Compile(layout, pending));
        }
    }

    private delegate void Body(ref double sheet);

    public void Run(Sheet sheet)
    {
        foreach (var method in methods)
        {
            method(ref sheet[0, 0]);
        }
    }

    private static Body Compile(Layout layout, Queue<Assignment[]> pending)
    {
        var method = new DynamicMethod("Kernel", null, [typeof(double).MakeByRefType()], typeof(Kernel), true);
        var il = method.GetILGenerator();
        var emitter = new VectorEmitter(il);
        var (offset, nextVector) = (il.DeclareLocal(typeof(nint)), il.DefineLabel());
        var values = new Dictionary<Variable, LocalBuilder>();
        var changed = new List<Variable>();

        il.MarkLabel(nextVector);
        while (emitter.Count < OperationsInMethod && pending.TryDequeue(out var stage))
        {
            foreach (var (assignment, value) in stage.Zip(emitter.Emit(stage.Select(a => a.Value), Load)))
            {
                values[assignment.Target] = value;
                changed.Add(assignment.Target);
            }
        }

        foreach (var variable in changed.Distinct())
        {
            Address(variable);
            il.Emit(OpCodes.Ldloc, values[variable]);
            il.Emit(OpCodes.Stobj, VectorEmitter.VectorType);
        }

        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(OpCodes.Ldc_I4, VectorEmitter.Width * sizeof(double));
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Stloc, offset);
        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(OpCodes.Ldc_I4, Sheet.Lanes * sizeof(double));
        il.Emit(OpCodes.Blt, nextVector);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Body>();

        void Address(Variable variable)
        {
            il.Emit(OpCodes.Ldarg_0);
            il.Emit(OpCodes.Ldloc, offset);
            il.Emit(OpCodes.Add);
            il.Emit(OpCodes.Ldc_I4, layout[variable] * Sheet.Lanes * sizeof(double));
            il.Emit(OpCodes.Add);
        }

        LocalBuilder Load(Variable variable)
        {
            if (!values.TryGetValue(variable, out var value))
            {
                Address(variable);
                il.Emit(OpCodes.Ldobj, VectorEmitter.VectorType);
                values[variable] = value = emitter.Keep();
            }

            return value;
        }
    }
}
