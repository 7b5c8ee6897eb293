using Obsynth.Solvers.External;

namespace Obsynth.Solvers;

/// <summary>The file formats for a semidefinite programme.</summary>
public enum SdpFormat
{
    /// <summary>
    /// SDPA sparse (<c>.dat-s</c>). It is a maximisation, so a minimum appears with its sign changed.
    /// </summary>
    Sdpa,

    /// <summary>The Conic Benchmark Format (<c>.cbf</c>).</summary>
    Cbf,
}

/// <summary>A programme with its coefficients matched, for other solvers to read.</summary>
public sealed class SdpExport
{
    private readonly SparseSdp sdp;

    internal SdpExport(SparseSdp sdp) => this.sdp = sdp;

    /// <summary>The number of equations.</summary>
    public int Equations => sdp.RightSide.Length;

    /// <summary>The order of each semidefinite block.</summary>
    public IReadOnlyList<int> Blocks => sdp.BlockSizes;

    /// <summary>The number of free variables. SDPA has none, and gets each as a difference in one more block.</summary>
    public int FreeVariables => sdp.Cost.Length;

    /// <summary>Writes the file's text.</summary>
    public void Write(TextWriter writer, SdpFormat format)
    {
        Action<SparseSdp, NumberLines> write = format switch
        {
            SdpFormat.Sdpa => SdpaFile.Write,
            SdpFormat.Cbf => CbfFile.Write,
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
        write(sdp, new(writer));
    }
}
