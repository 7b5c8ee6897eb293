using System.Numerics;
using System.Runtime.CompilerServices;

namespace Obsynth.Kernels;

/// <summary>Products of a matrix and a vector, four rows at a time. The vectors must not overlap.</summary>
internal static unsafe class MatrixVector
{
    // These wait on memory: an entry takes as long as this many flops of a large kernel.
    private const double FlopsPerEntry = 30;
    private const int Rows = 4;

    /// <summary>y ← y + scale · A x.</summary>
    public static void Add(double scale, DenseMatrix a, ReadOnlySpan<double> x, Span<double> y, Workers workers)
    {
        fixed (double* entries = a, from = x[..a.Columns], to = y[..a.Rows])
        {
            var job = new Job(scale, entries, a.Stride, a.Rows, a.Columns, from, to);
            Share(job, transposed: false, workers);
        }
    }

    /// <summary>y ← y + scale · Aᵀ x.</summary>
    public static void AddTransposed(
        double scale, DenseMatrix a, ReadOnlySpan<double> x, Span<double> y, Workers workers)
    {
        fixed (double* entries = a, from = x[..a.Rows], to = y[..a.Columns])
        {
            var job = new Job(scale, entries, a.Stride, a.Rows, a.Columns, from, to);
            Share(job, transposed: true, workers);
        }
    }

    private static void Share(Job job, bool transposed, Workers workers)
    {
        var length = transposed ? job.Columns : job.Height;
        if (workers.Shares(FlopsPerEntry * job.Height * job.Columns))
        {
            InParts(job, transposed, length, workers);
        }
        else
        {
            job.Run(transposed, 0, length);
        }
    }

    // Each entry of y is summed in the same order wherever the parts end.
    private static void InParts(Job job, bool transposed, int length, Workers workers)
    {
        var part = 16 * Panels.Count(length, 16 * workers.Count);
        workers.For(Panels.Count(length, part), k => job.Run(transposed, k * part, Math.Min(length, (k + 1) * part)));
    }

    private readonly struct Job(double scale, double* a, nint stride, int height, int columns, double* x, double* y)
    {
        public int Height => height;

        public int Columns => columns;

        public void Run(bool transposed, int first, int end)
        {
            if (transposed)
            {
                Combine(first, end);
            }
            else
            {
                Dots(first, end);
            }
        }

        // Rows past the last repeat it, and their sums are dropped.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Dots(nint first, nint end)
        {
            var sums = stackalloc double[Rows];
            for (var i = first; i < end; i += Rows)
            {
                double* r0 = a + i * stride, r1 = a + Math.Min(i + 1, end - 1) * stride, v = x;
                double* r2 = a + Math.Min(i + 2, end - 1) * stride, r3 = a + Math.Min(i + 3, end - 1) * stride;
                Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
                nint j = 0, count = columns;
                for (; j + Vector<double>.Count <= count; j += Vector<double>.Count)
                {
                    var value = Vector.Load(v + j);
                    s0 = Vector.MultiplyAddEstimate(Vector.Load(r0 + j), value, s0);
                    s1 = Vector.MultiplyAddEstimate(Vector.Load(r1 + j), value, s1);
                    s2 = Vector.MultiplyAddEstimate(Vector.Load(r2 + j), value, s2);
                    s3 = Vector.MultiplyAddEstimate(Vector.Load(r3 + j), value, s3);
                }

                double t0 = Vector.Sum(s0), t1 = Vector.Sum(s1), t2 = Vector.Sum(s2), t3 = Vector.Sum(s3);
                for (; j < count; j++)
                {
                    (t0, t1, t2, t3) = (t0 + r0[j] * v[j], t1 + r1[j] * v[j], t2 + r2[j] * v[j], t3 + r3[j] * v[j]);
                }

                (sums[0], sums[1], sums[2], sums[3]) = (t0, t1, t2, t3);
                for (nint k = 0; k < Rows && i + k < end; k++)
                {
                    y[i + k] += scale * sums[k];
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Combine(nint first, nint end)
        {
            nint i = 0;
            for (; i + Rows <= height; i += Rows)
            {
                double* r0 = a + i * stride, r1 = r0 + stride, r2 = r1 + stride, r3 = r2 + stride, sum = y;
                Vector<double> f0 = new(scale * x[i]), f1 = new(scale * x[i + 1]);
                Vector<double> f2 = new(scale * x[i + 2]), f3 = new(scale * x[i + 3]);
                var j = first;
                for (; j + Vector<double>.Count <= end; j += Vector<double>.Count)
                {
                    var value = Vector.MultiplyAddEstimate(Vector.Load(r0 + j), f0, Vector.Load(sum + j));
                    value = Vector.MultiplyAddEstimate(Vector.Load(r1 + j), f1, value);
                    value = Vector.MultiplyAddEstimate(Vector.Load(r2 + j), f2, value);
                    Vector.MultiplyAddEstimate(Vector.Load(r3 + j), f3, value).Store(sum + j);
                }

                for (; j < end; j++)
                {
                    sum[j] += r0[j] * f0[0] + r1[j] * f1[0] + (r2[j] * f2[0] + r3[j] * f3[0]);
                }
            }

            for (; i < height; i++)
            {
                var count = (int)(end - first);
                Vectors.AddScaled(scale * x[i], new(a + i * stride + first, count), new(y + first, count));
            }
        }
    }
}
