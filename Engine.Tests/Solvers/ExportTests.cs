using System.Globalization;
using Obsynth.Algebra;
using Obsynth.Solvers;
using Obsynth.Sos;
using static Obsynth.Tests.Sos.KnownPrograms;

namespace Obsynth.Tests.Solvers;

public sealed class ExportTests
{
    public static string Text(SdpExport export, SdpFormat format)
    {
        using var writer = new StringWriter(
            new CultureInfo("", false) { NumberFormat = { NumberDecimalSeparator = "," } });
        export.Write(writer, format);
        return writer.ToString();
    }

    [TheoryNeeding("csdp")]
    [InlineData(true)]
    [InlineData(false)]
    public void Both_formats_hold_the_programme_with_and_without_its_symmetry(bool useSymmetry)
    {
        var export = InvariantSet().Export(useSymmetry);

        Assert.Equal(useSymmetry ? 3 * 20 : 3 * 84, export.Equations);
        Assert.Equal(3.437648, -PlainSdp.Maximum(Text(export, SdpFormat.Sdpa)), 1e-5);
        Assert.Equal(3.437648, -PlainSdp.Maximum(FromCbf(Text(export, SdpFormat.Cbf)).ToString()), 1e-5);
    }

    [Fact]
    public void A_small_programme_is_written_as_the_formats_define()
    {
        // The least 2a + 5 for which a + x/2 + x² is a square.
        var (program, x) = (new SosProgram(), (Polynomial)X);
        var a = program.NewScalar();
        program.RequireNonnegative(a + (0.5 * x + x * x));
        program.Minimize(2 * a + 5);

        Assert.Equal(
            "\"The minimum is 5 less the maximum of this programme.|3|2|2 -2|0 0.5 1|0 2 1 1 -2|0 2 2 2 2|"
            + "1 2 1 1 -1|1 2 2 2 1|1 1 1 1 1|2 1 1 2 1|3 1 2 2 1|",
            Text(program.Export(), SdpFormat.Sdpa).Replace('\n', '|'));
        Assert.Equal(
            "VER|1||OBJSENSE|MIN||PSDVAR|1|2||VAR|1 1|F 1||CON|3 1|L= 3||OBJACOORD|1|0 2||OBJBCOORD|5||"
            + "FCOORD|3|0 0 0 0 1|1 0 1 0 1|2 0 1 1 1||ACOORD|1|0 0 -1||BCOORD|2|1 -0.5|2 -1|",
            Text(program.Export(), SdpFormat.Cbf).Replace('\n', '|'));
    }

    private static PlainSdp FromCbf(string text)
    {
        var sections = text.TrimEnd().Split("\n\n").Select(part => part.Split('\n')).ToDictionary(part => part[0]);
        List<double[]> Lines(string name) => [.. sections[name].Skip(2).Select(PlainSdp.Numbers)];
        int Count(string name) => (int)PlainSdp.Numbers(sections[name][1])[0];

        var (sdp, last) = (new PlainSdp { RightSide = new double[Count("CON")] }, Count("PSDVAR"));
        sdp.Sizes.AddRange([.. Lines("PSDVAR").Select(line => (int)line[0]), -2 * Count("VAR")]);
        Lines("OBJACOORD").ForEach(line => sdp.AddFree(-1, last, (int)line[0], -line[1]));
        Lines("FCOORD").ForEach(line => sdp.Add((int)line[0], (int)line[1], (int)line[2], (int)line[3], line[4]));
        Lines("ACOORD").ForEach(line => sdp.AddFree((int)line[0], last, (int)line[1], line[2]));
        Lines("BCOORD").ForEach(line => sdp.RightSide[(int)line[0]] = -line[1]);
        return sdp;
    }
}
