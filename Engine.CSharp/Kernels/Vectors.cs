using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Obsynth.Kernels;

/// <summary>Operations on vectors. The first span sets the length, and the others must be at least as long.</summary>
internal static class Vectors
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private static int Lanes => Vector<double>.Count;

    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        y = y[..x.Length];
        Vector<double> even = default, odd = default;
        var i = 0;
        for (; i + 2 * Lanes <= x.Length; i += 2 * Lanes)
        {
            even = Vector.MultiplyAddEstimate(Load(x, i), Load(y, i), even);
            odd = Vector.MultiplyAddEstimate(Load(x, i + Lanes), Load(y, i + Lanes), odd);
        }

        if (i + Lanes <= x.Length)
        {
            even = Vector.MultiplyAddEstimate(Load(x, i), Load(y, i), even);
            i += Lanes;
        }

        var sum = Vector.Sum(even + odd);
        for (; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>y ← y + scale · x.</summary>
    [MethodImpl(Hot)]
    public static void AddScaled(double scale, ReadOnlySpan<double> x, Span<double> y)
    {
        y = y[..x.Length];
        var i = 0;
        for (var factor = new Vector<double>(scale); i + Lanes <= x.Length; i += Lanes)
        {
            Store(Vector.MultiplyAddEstimate(factor, Load(x, i), Load(y, i)), y, i);
        }

        for (; i < x.Length; i++)
        {
            y[i] = double.MultiplyAddEstimate(scale, x[i], y[i]);
        }
    }

    /// <summary>z ← z + a · x + b · y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, Span<double> z)
    {
        y = y[..x.Length];
        z = z[..x.Length];
        var i = 0;
        for (Vector<double> first = new(a), second = new(b); i + Lanes <= x.Length; i += Lanes)
        {
            var sum = Vector.MultiplyAddEstimate(second, Load(y, i), Load(z, i));
            Store(Vector.MultiplyAddEstimate(first, Load(x, i), sum), z, i);
        }

        for (; i < x.Length; i++)
        {
            z[i] += a * x[i] + b * y[i];
        }
    }

    [MethodImpl(Hot)]
    public static void Scale(double scale, Span<double> x)
    {
        var i = 0;
        for (; i + Lanes <= x.Length; i += Lanes)
        {
            Store(Load(x, i) * scale, x, i);
        }

        for (; i < x.Length; i++)
        {
            x[i] *= scale;
        }
    }

    /// <summary>z ← x ∘ y. The result may be either factor.</summary>
    [MethodImpl(Hot)]
    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> z)
    {
        y = y[..x.Length];
        z = z[..x.Length];
        var i = 0;
        for (; i + Lanes <= x.Length; i += Lanes)
        {
            Store(Load(x, i) * Load(y, i), z, i);
        }

        for (; i < x.Length; i++)
        {
            z[i] = x[i] * y[i];
        }
    }

    /// <summary>z ← z + scale · x ∘ y.</summary>
    [MethodImpl(Hot)]
    public static void AddProducts(double scale, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> z)
    {
        y = y[..x.Length];
        z = z[..x.Length];
        var i = 0;
        for (; i + Lanes <= x.Length; i += Lanes)
        {
            Store(Vector.MultiplyAddEstimate(Load(x, i) * scale, Load(y, i), Load(z, i)), z, i);
        }

        for (; i < x.Length; i++)
        {
            z[i] = double.MultiplyAddEstimate(x[i] * scale, y[i], z[i]);
        }
    }

    /// <summary>(x, y) ← (cos · x − sin · y, sin · x + cos · y).</summary>
    [MethodImpl(Hot)]
    public static void Rotate(double cos, double sin, Span<double> x, Span<double> y)
    {
        y = y[..x.Length];
        var i = 0;
        for (; i + Lanes <= x.Length; i += Lanes)
        {
            Vector<double> first = Load(x, i), second = Load(y, i);
            Store(first * cos - second * sin, x, i);
            Store(first * sin + second * cos, y, i);
        }

        for (; i < x.Length; i++)
        {
            (x[i], y[i]) = (x[i] * cos - y[i] * sin, x[i] * sin + y[i] * cos);
        }
    }

    /// <summary>The largest magnitude, which is NaN if any entry is.</summary>
    [MethodImpl(Hot)]
    public static double MaxNorm(ReadOnlySpan<double> x)
    {
        var largest = Vector<double>.Zero;
        var i = 0;
        for (; i + Lanes <= x.Length; i += Lanes)
        {
            largest = Vector.Max(largest, Vector.Abs(Load(x, i)));
        }

        var norm = 0.0;
        for (var lane = 0; lane < Lanes; lane++)
        {
            norm = Math.Max(norm, largest[lane]);
        }

        for (; i < x.Length; i++)
        {
            norm = Math.Max(norm, Math.Abs(x[i]));
        }

        return norm;
    }

    /// <summary>local[i] ← x[indices[i]].</summary>
    [MethodImpl(Hot)]
    public static void Gather(ReadOnlySpan<double> x, ReadOnlySpan<int> indices, Span<double> local)
    {
        for (var i = 0; i < indices.Length; i++)
        {
            local[i] = x[indices[i]];
        }
    }

    /// <summary>x[indices[i]] ← x[indices[i]] + scale · local[i].</summary>
    [MethodImpl(Hot)]
    public static void ScatterAdd(double scale, ReadOnlySpan<double> local, ReadOnlySpan<int> indices, Span<double> x)
    {
        for (var i = 0; i < indices.Length; i++)
        {
            x[indices[i]] += scale * local[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> x, int index) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(x), (uint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<double> value, Span<double> x, int index) =>
        value.StoreUnsafe(ref MemoryMarshal.GetReference(x), (uint)index);
}
