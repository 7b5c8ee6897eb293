namespace Obsynth.Algebra;

/// <summary>What an <see cref="Expression"/> does with its arguments.</summary>
internal enum Operation
{
    Constant,
    Pi,
    Symbol,
    Sum,
    Product,

    /// <summary>A whole power. A quotient is a product with a power of -1.</summary>
    Power,
    Sin,
    Cos,
    Tan,
    Atan,
    Tanh,
    Exp,
    Ln,
    Sqrt,
    Abs,
    Min,
    Max,

    /// <summary>Occurs only in derivatives. Its enclosure at zero is all of [-1, 1], the slopes of abs there.</summary>
    Sign,
}
