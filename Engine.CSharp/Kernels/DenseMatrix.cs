using System.Runtime.CompilerServices;

namespace Obsynth.Kernels;

/// <summary>A row-major matrix, or a rectangular view into one. Copies of the value share their entries.</summary>
/// <remarks>
/// The storage never moves, starts on a cache line, and may be read for one vector past the end of any row.
/// </remarks>
internal readonly unsafe struct DenseMatrix
{
    private const int Line = 8;

    private readonly double[] storage;
    private readonly int offset;

    /// <summary>A matrix of zeros.</summary>
    public DenseMatrix(int rows, int columns)
    {
        (Rows, Columns, Stride) = (rows, columns, StrideFor(columns));
        storage = GC.AllocateArray<double>(checked(rows * Stride + 2 * Line), pinned: true);
        offset = (int)(-(nint)Unsafe.AsPointer(ref storage[0]) / sizeof(double) & (Line - 1));
    }

    private DenseMatrix(double[] storage, int offset, int rows, int columns, int stride) =>
        (this.storage, this.offset, Rows, Columns, Stride) = (storage, offset, rows, columns, stride);

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The distance between rows, in entries.</summary>
    public int Stride { get; }

    public ref double this[int row, int column] => ref storage[offset + row * Stride + column];

    /// <summary>The first entry, for a <c>fixed</c> statement, which keeps the storage alive.</summary>
    public ref double GetPinnableReference() => ref storage[offset];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => new(storage, offset + row * Stride, Columns);

    public DenseMatrix Block(int row, int column, int rows, int columns)
    {
        if ((row | column | rows | columns) < 0 || row + rows > Rows || column + columns > Columns)
        {
            throw new ArgumentOutOfRangeException(nameof(rows), "The block lies outside the matrix.");
        }

        var start = rows == 0 ? offset : offset + row * Stride + column;
        return new DenseMatrix(storage, start, rows, columns, Stride);
    }

    public DenseMatrix RowRange(int row, int rows) => Block(row, 0, rows, Columns);

    public DenseMatrix ColumnRange(int column, int columns) => Block(0, column, Rows, columns);

    public void Clear()
    {
        for (var i = 0; i < Rows; i++)
        {
            Row(i).Clear();
        }
    }

    public void SetIdentity(double scale = 1)
    {
        Clear();
        for (var i = 0; i < Rows; i++)
        {
            this[i, i] = scale;
        }
    }

    public void CopyTo(DenseMatrix target)
    {
        for (var i = 0; i < Rows; i++)
        {
            Row(i).CopyTo(target.Row(i));
        }
    }

    /// <summary>Writes the transpose into <paramref name="target"/>, which must not overlap this matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TransposeTo(DenseMatrix target)
    {
        fixed (double* from = this, to = target.Block(0, 0, Columns, Rows))
        {
            for (var first = 0; first < Rows; first += 2 * Line)
            {
                var last = Math.Min(Rows, first + 2 * Line);
                for (nint j = 0; j < Columns; j++)
                {
                    var row = to + j * target.Stride;
                    for (nint i = first; i < last; i++)
                    {
                        row[i] = from[i * Stride + j];
                    }
                }
            }
        }
    }

    /// <summary>Copies the upper triangle onto the lower one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MirrorUpper()
    {
        for (var i = 1; i < Rows; i++)
        {
            var row = Row(i);
            for (var j = 0; j < i; j++)
            {
                row[j] = this[j, i];
            }
        }
    }

    // An odd number of cache lines, so that a column spreads over all the sets of the cache.
    private static int StrideFor(int columns) => ((columns + Line - 1) / Line | 1) * Line;
}
