namespace Obsynth.Solvers.External;

/// <summary>Version 1 of the Conic Benchmark Format, which counts from 0 and lists lower triangles.</summary>
internal static class CbfFile
{
    public static void Write(SparseSdp sdp, NumberLines lines)
    {
        void Section<T>(string name, IReadOnlyList<T> items, Action<T> write)
        {
            if (items.Count > 0)
            {
                lines.Text($"\n{name}");
                lines.Numbers(items.Count);
                foreach (var item in items)
                {
                    write(item);
                }
            }
        }

        void Cone(string name, string cone, int count)
        {
            if (count > 0)
            {
                lines.Text(FormattableString.Invariant($"\n{name}\n{count} 1\n{cone} {count}"));
            }
        }

        lines.Text("VER\n1\n\nOBJSENSE\nMIN");
        Section("PSDVAR", sdp.BlockSizes, size => lines.Numbers(size));
        Cone("VAR", "F", sdp.Cost.Length);
        Cone("CON", "L=", sdp.RightSide.Length);
        Section("OBJACOORD", [.. sdp.Cost.Index().Where(c => c.Item != 0)], c => lines.Numbers(c.Index, c.Item));
        if (sdp.Offset != 0)
        {
            lines.Text("\nOBJBCOORD");
            lines.Numbers(sdp.Offset);
        }

        Section("FCOORD", sdp.Entries, e => lines.Numbers(e.Equation, e.Block, e.Column, e.Row, e.Value));
        Section("ACOORD", sdp.FreeEntries, e => lines.Numbers(e.Equation, e.Variable, e.Value));
        Section("BCOORD", [.. sdp.RightSide.Index().Where(b => b.Item != 0)], b => lines.Numbers(b.Index, -b.Item));
    }
}
