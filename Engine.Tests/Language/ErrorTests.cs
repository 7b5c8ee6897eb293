using Obsynth.Dsl;

namespace Obsynth.Tests.Language;

public class ErrorTests
{
    [Theory]
    [InlineData("v' = -0,5*x", 7, "0,5 has a decimal comma", "write 0.5")]
    [InlineData("param k in [0,5; 1,5]", 13, "0,5 has a decimal comma", "write 0.5")]
    [InlineData("error ball(0,5)", 12, "0,5 has a decimal comma", "write 0.5")]
    [InlineData("error norm(0,5*e.x, e.v) <= 1", 12, "0,5 has a decimal comma", "write 0.5")]
    [InlineData("v' = min(x, 0,5)", 13, "0,5 has a decimal comma", "write 0.5")]
    [InlineData("v' = -2x", 8, "an operator is missing", "write 2*x")]
    [InlineData("v' = x v", 8, "an operator is missing", "write x*v")]
    [InlineData("v' = 2(x + v)", 7, "an operator is missing", "write 2*(...)")]
    [InlineData("v' = x(1 - v)", 6, "x is a value here", "write x*(...)")]
    [InlineData("v' = xv", 6, "unknown name 'xv'", "did you mean x*v?")]
    [InlineData("v' = sin x", 10, "sin needs brackets", "write sin(x)")]
    [InlineData("v' = 1 000*x", 8, "a space in the number", "write 1000")]
    [InlineData("param k = 5%", 12, "'%'", "as a fraction")]
    [InlineData("horizon 1 s", 11, "an operator is missing", "units and remarks go after #")]
    [InlineData("param k in [0 1]", 15, "a comma is missing", "[LO, HI]")]
    [InlineData("param k in (0, 1)", 12, "expected '['", "square brackets")]
    [InlineData("input u", 8, "expected 'in'", "NAME in [LO, HI]")]
    [InlineData("v' = (x + v", 6, "never closed", "closing bracket")]
    [InlineData("v' = x +", 9, "expected an expression", "finish the statement")]
    [InlineData("v' = |x|", 6, "'|'", "abs(x)")]
    [InlineData("v'' = x\n-v'", 3, "a prime", "add a state")]
    [InlineData("My pendulum design", 1, "not a statement", "put # before")]
    [InlineData("State of charge estimator", 10, "a comma is missing", "put # before")]
    [InlineData("Gain design, version 2", 12, "expected", "put # before")]
    [InlineData("k = 3\nv' = -k*x", 1, "has no keyword", "param k = ")]
    [InlineData("horzion 1\n-horizon", 1, "does not start a statement", "did you mean 'horizon'?")]
    [InlineData("v' = -dampign*v\nparam damping = 1", 7, "unknown name 'dampign'", "did you mean damping?")]
    [InlineData("v' = -X", 7, "unknown name 'X'", "did you mean x?")]
    [InlineData("v' = sine(x)", 6, "unknown function 'sine'", "did you mean sin?")]
    [InlineData("v' = e^x", 6, "unknown name 'e'", "exp(x)")]
    [InlineData("v' = min(x)", 6, "takes 2 arguments, not 1", "min(a, b)")]
    [InlineData("v' = -y", 7, "the output y cannot be used", "let")]
    [InlineData("target abs(e.X) <= 1", 12, "unknown name 'e.X'", "did you mean e.x?")]
    [InlineData("gain L.x >= 0\noutput y = x\noutput z = v", 6, "which output", "L.x.y or L.x.z")]
    [InlineData("param k = 1, k = 2", 14, "k is declared twice", "line 1")]
    [InlineData("param t = 1", 7, "t is time", "another name")]
    [InlineData("let a = b, b = 2*a", 18, "circular: a -> b -> a", "break the circle")]
    [InlineData("state x, v, w", 13, "the state w has no rate", "w' = ")]
    [InlineData("v' = x; v' = 1", 9, "the state v has two rates", "line 1")]
    [InlineData("w' = 1", 1, "w has a rate, but is not a state", "state statement")]
    [InlineData("param k = x", 11, "must be a constant", "numbers")]
    [InlineData("input u in [1, -1]", 13, "[1, -1] is backwards", "write [-1, 1]")]
    [InlineData("v' = sat(x, 1, -1)", 6, "[1, -1] is backwards", "write [-1, 1]")]
    [InlineData("horizon 0", 9, "must be positive", "the time by which")]
    [InlineData("v' = x/m\nparam m = 0", 7, "division by zero", "denominator")]
    [InlineData("v' = x/(v - v)", 6, "division by zero", "denominator")]
    [InlineData("v' = ln(0)*x", 6, "has no value", "positive argument")]
    [InlineData("degree 4.5", 8, "whole number", "use 2, 4 or 6")]
    public void A_fault_is_reported_once_with_its_place_cause_and_fix(
        string lines, int column, string cause, string fix)
    {
        var error = Spring.Error(lines);

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.Contains(fix, error.Hint, StringComparison.Ordinal);
        Assert.Equal((1, column), (error.Line, error.Column));
    }

    [Theory]
    [InlineData("output")]
    [InlineData("initial")]
    [InlineData("error")]
    [InlineData("target")]
    [InlineData("gain")]
    [InlineData("horizon")]
    public void A_missing_statement_is_named(string keyword) =>
        Assert.Equal($"the {keyword} statement is missing", Spring.Error($"-{keyword}").Message);

    [Fact]
    public void All_errors_are_reported_in_one_run_in_the_order_of_the_file() => Assert.Equal(
        [1, 2, 3, 3, 4, 5],
        Spring.Errors("A title\nx' = (v\nv' = p + q\nerror e.x in [0, 1]\nhorizon -1").Select(error => error.Line));

    [Fact]
    public void An_error_shows_its_line_with_a_caret_and_no_control_characters() => Assert.Equal(
        """
        design:2:8: error: unknown name 'vv'
             v' = -vv #  [2J
                   ^^
          hint: did you mean v*v?
        """,
        Spring.Error("\n\tv' = -vv # \u001b[2J\n-v'").ToString().ReplaceLineEndings("\n"));

    [Theory]
    [InlineData("mas=2", "no parameter 'mas'", "did you mean mass?")]
    [InlineData("k=2", "no parameter 'k'", "only 'param k = VALUE'")]
    [InlineData("mass=0,5", "decimal comma", "write 0.5")]
    [InlineData("mass", "expected '='", "NAME = ")]
    [InlineData("mass=x", "must be a constant", "numbers")]
    public void A_faulty_override_is_reported_against_the_option(string setting, string cause, string fix)
    {
        var error = Spring.Error("param mass = 1, k in [1, 2]", setting);

        Assert.Equal("--set", error.File);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.Contains(fix, error.Hint, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("absent", "does not exist")]
    [InlineData("empty", "is empty")]
    [InlineData("remarks", "is empty")]
    [InlineData("binary", "is binary")]
    [InlineData("", "is a folder")]
    public void A_file_that_holds_no_design_is_refused(string name, string cause)
    {
        using var folder = new Scratch();
        folder.Write("empty", "");
        folder.Write("remarks", "# nothing yet\n");
        File.Copy(Outside.Tool, folder["binary"]);

        var error = Assert.Throws<ObsFileException>(() => ObsFile.Load(folder[name]));
        Assert.Contains(cause, Assert.Single(error.Diagnostics).Message, StringComparison.Ordinal);
    }
}
