using System.Numerics;
using System.Runtime.CompilerServices;

namespace Obsynth.Bounding;

/// <summary>Adds up terms by their key. Each thread has one, so one series must be finished before the next.</summary>
internal sealed class SeriesBuilder
{
    [ThreadStatic]
    private static SeriesBuilder? own;

    // An open hash table of places in the two lists, plus one. The lists keep the order in which keys first came.
    private int[] table = new int[1 << 12], slots = new int[1 << 10];
    private ulong[] keys = new ulong[1 << 10];
    private long[] units = new long[1 << 10];
    private int count, exponent;
    private long spread, additions;

    /// <summary>The terms that this thread has added so far, as a measure of work.</summary>
    public static long Additions => own?.additions ?? 0;

    /// <summary>An empty sum, in whole multiples of 2^<paramref name="exponent"/>.</summary>
    public static SeriesBuilder Start(int exponent)
    {
        var builder = own ??= new();
        for (var i = 0; i < builder.count; i++)
        {
            builder.table[builder.slots[i]] = 0;
        }

        (builder.count, builder.spread, builder.exponent) = (0, 0, exponent);
        return builder;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong key, long value)
    {
        additions++;
        var slot = Slot(key);
        if (table[slot] is > 0 and var place)
        {
            units[place - 1] = checked(units[place - 1] + value);
        }
        else
        {
            Append(slot, key, value);
        }
    }

    public void Widen(long value) => spread = checked(spread + value);

    /// <summary>The sum, scaled to fill <see cref="Series.Bits"/>.</summary>
    public Series Finish()
    {
        var norm = spread;
        for (var i = 0; i < count; i++)
        {
            norm = checked(norm + Math.Abs(units[i]));
        }

        var shift = norm == 0 ? 0 : BitOperations.Log2((ulong)norm) + 1 - Series.Bits;
        var (keptKeys, keptUnits, kept) = (new ulong[count], new long[count], 0);
        for (var i = 0; i < count; i++)
        {
            keptKeys[kept] = keys[i];
            keptUnits[kept] = shift > 0 ? units[i] >> shift : units[i] << -shift;
            kept += keptUnits[kept] == 0 ? 0 : 1;
        }

        Array.Resize(ref keptKeys, kept);
        Array.Resize(ref keptUnits, kept);
        return new(keptKeys, keptUnits, shift > 0 ? (spread >> shift) + 1 + count : spread << -shift, exponent + shift);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Slot(ulong key)
    {
        var slot = (int)(key * 0x9E37_79B9_7F4A_7C15 >> BitOperations.LeadingZeroCount((ulong)table.Length - 1));
        while (table[slot] != 0 && keys[table[slot] - 1] != key)
        {
            slot = slot + 1 & table.Length - 1;
        }

        return slot;
    }

    private void Append(int slot, ulong key, long value)
    {
        (keys[count], units[count], slots[count]) = (key, value, slot);
        table[slot] = ++count;
        if (count == keys.Length)
        {
            Array.Resize(ref keys, 2 * count);
            Array.Resize(ref units, 2 * count);
            (slots, table) = (new int[2 * count], new int[8 * count]);
            for (var i = 0; i < count; i++)
            {
                table[slots[i] = Slot(keys[i])] = i + 1;
            }
        }
    }
}
