using System.Diagnostics;

namespace Obsynth.Tests.Cli;

public sealed class UsageTests : IDisposable
{
    private static readonly string Linear = Repository.Example("paper-linear");
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("--gain", "-6.9,10")]
    [InlineData("--gain=-6.9,10")]
    [InlineData("--gain", "[[-6.9], [10]]")]
    [InlineData("--gain", "[−6.9; 1E1]")]
    public void A_gain_is_read_as_it_is_typed_or_pasted(params string[] gain) => Assert.Equal(
        [[-6.9], [10]], Commands.Json(["codegen", Linear, .. gain, "--language", "c", "--out", scratch.Root]).Gain());

    [Theory]
    [InlineData("evaluate FILE --gain 1", "has 1 entry, but this design needs 2")]
    [InlineData("evaluate FILE --gain 9,8,-1,5", "decimal points")]
    [InlineData("evaluate FILE --gain 1,NaN", "--gain:1:3: error: the gain's entry 'NaN' is not a finite number")]
    [InlineData("evaluate FILE --gain 1e999,1", "not a finite number")]
    [InlineData("evaluate FILE --gain 1,,2", "is missing")]
    [InlineData("evaluate FILE", "--gain")]
    [InlineData("evaluate FILE --gain 1,2 --period 0", "not a number above 0")]
    [InlineData("evaluate FILE --gain 1,2 --threads 0", "--threads:1:1: error")]
    [InlineData("evaluate FILE --gain 1,2 --seed x", "not a whole number")]
    [InlineData("evaluate FILE --gain 1,2 --time-limit -1", "not a number above 0")]
    [InlineData("codegen FILE --gain 1,2 --language cobol --out x", "not one of c, csharp, python")]
    [InlineData("codegen FILE --gain 1,2 --language 1 --out x", "not one of c, csharp, python")]
    [InlineData("bound FILE --gap 1", "not a number above 1")]
    [InlineData("bound FILE --executor slurm", "add --out DIR")]
    [InlineData("bound FILE --partition short", "add --executor slurm")]
    [InlineData("outer FILE --slice 1", "the slice has 1 entry")]
    [InlineData("check --jsn FILE", "check has no option --jsn")]
    [InlineData("check FILE --set nothing=1", "nothing")]
    [InlineData("check FILE --degree 40", "degree")]
    [InlineData("check no-such-file.obs", "no-such-file.obs")]
    [InlineData("check", "obsynth check --help")]
    [InlineData("chek FILE", "'chek' is not a command")]
    public void Bad_usage_names_its_cause_and_prints_no_answer(string line, string cause)
    {
        var ending = Commands.Run([.. line.Split(' ').Select(word => word == "FILE" ? Linear : word), "--json"]);
        Assert.Empty(ending.Expect(2));
        Assert.Contains(cause, ending.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_common_option_that_does_not_apply_is_ignored_with_a_note()
    {
        var ending = Commands.Run("check", Linear, "--solver", "mosek", "--no-proof");
        Assert.Equal(Commands.Run("check", Linear), ending with { Error = "" });
        Assert.Contains("no use for --solver", ending.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Help_lists_every_command_and_each_command_has_its_own()
    {
        var help = Commands.Run("--help").Expect();
        Assert.All(Obsynth.Cli.Tool.Verbs.Where(verb => !verb.Hidden), verb =>
        {
            Assert.Contains(verb.Name, help, StringComparison.Ordinal);
            Assert.Contains("--json", Commands.Run(verb.Name, "--help").Expect(), StringComparison.Ordinal);
        });
    }

    [Fact]
    public void A_fault_in_the_file_is_reported_with_its_place()
    {
        var path = scratch.Write("bad.obs", Decay.Text.Replace("-a*x", "-a*z", StringComparison.Ordinal));
        var ending = Commands.Run("check", path);
        ending.Expect(2);
        Assert.StartsWith($"{path}:5:9: error:", ending.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Escape_sequences_in_a_file_name_never_reach_the_terminal() =>
        Assert.DoesNotContain('\e', Commands.Run("check", "\e[2J[red].obs").Error);

    [Fact]
    public void The_process_reads_standard_input_and_prints_decimal_points_in_any_locale()
    {
        var start = new ProcessStartInfo("dotnet", [Outside.Tool, "evaluate", "-", "--gain", "1.5", "--json"]);
        start.Environment["LC_ALL"] = start.Environment["LANG"] = "de_DE.UTF-8";
        start.WorkingDirectory = scratch.Root;
        Assert.Equal(Decay.Share(1.5), Outside.Run(start, Decay.Text).Json().Number("simulatedShare"), 0.003);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Root));
    }

    [Fact]
    public void New_writes_a_design_that_checks_and_never_overwrites_one()
    {
        Commands.Run("new", scratch["my plant"]).Expect();
        Assert.Equal("my_plant", Commands.Json("check", scratch["my plant.obs"]).GetProperty("system").GetString());

        var edited = scratch.Write("my plant.obs", "edited");
        Commands.Run("new", edited).Expect(2);
        Assert.Equal("edited", File.ReadAllText(edited));
    }
}
