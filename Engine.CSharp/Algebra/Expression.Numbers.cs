namespace Obsynth.Algebra;

// F# applies no implicit conversion to an operator's operands, and looks for Log and Pow by these names.
public sealed partial class Expression
{
    /// <summary>The sum.</summary>
    public static Expression operator +(Expression a, double b) => a + (Expression)b;

    /// <summary>The sum.</summary>
    public static Expression operator +(Expression a, int b) => a + (Expression)b;

    /// <summary>The sum.</summary>
    public static Expression operator +(double a, Expression b) => (Expression)a + b;

    /// <summary>The sum.</summary>
    public static Expression operator +(int a, Expression b) => (Expression)a + b;

    /// <summary>The difference.</summary>
    public static Expression operator -(Expression a, double b) => a - (Expression)b;

    /// <summary>The difference.</summary>
    public static Expression operator -(Expression a, int b) => a - (Expression)b;

    /// <summary>The difference.</summary>
    public static Expression operator -(double a, Expression b) => (Expression)a - b;

    /// <summary>The difference.</summary>
    public static Expression operator -(int a, Expression b) => (Expression)a - b;

    /// <summary>The product.</summary>
    public static Expression operator *(Expression a, double b) => a * (Expression)b;

    /// <summary>The product.</summary>
    public static Expression operator *(Expression a, int b) => a * (Expression)b;

    /// <summary>The product.</summary>
    public static Expression operator *(double a, Expression b) => (Expression)a * b;

    /// <summary>The product.</summary>
    public static Expression operator *(int a, Expression b) => (Expression)a * b;

    /// <summary>The quotient.</summary>
    public static Expression operator /(Expression a, double b) => a / (Expression)b;

    /// <summary>The quotient.</summary>
    public static Expression operator /(Expression a, int b) => a / (Expression)b;

    /// <summary>The quotient.</summary>
    public static Expression operator /(double a, Expression b) => (Expression)a / b;

    /// <summary>The quotient.</summary>
    public static Expression operator /(int a, Expression b) => (Expression)a / b;

    /// <summary>A power, and <c>**</c> in F#.</summary>
    public static Expression Pow(Expression x, double exponent) => Pow(x, (Expression)exponent);

    /// <summary>A power, and <c>**</c> in F#.</summary>
    public static Expression Pow(Expression x, int exponent) => Pow(x, (Expression)exponent);

    /// <summary>The natural logarithm, and <c>log</c> in F#.</summary>
    public static Expression Log(Expression x) => Ln(x);
}
