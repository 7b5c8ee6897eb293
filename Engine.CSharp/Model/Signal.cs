using Obsynth.Algebra;

namespace Obsynth.Model;

/// <summary>What the observer knows of a signal, and whether it may change.</summary>
public enum SignalKind
{
    /// <summary>Changes freely, and the observer knows it.</summary>
    Input,

    /// <summary>Changes freely; the observer uses its midpoint.</summary>
    Disturbance,

    /// <summary>Keeps one unknown value; the observer uses its midpoint.</summary>
    UncertainConstant,
}

/// <summary>A quantity that drives the plant or its sensors, known only to lie between two constants.</summary>
/// <param name="Variable">Its name in the plant's equations.</param>
/// <param name="Kind">What the observer knows of it.</param>
/// <param name="Lo">Its least value.</param>
/// <param name="Hi">Its largest value.</param>
public sealed record Signal(Variable Variable, SignalKind Kind, Expression Lo, Expression Hi)
{
    internal Expression Mid => (Lo + Hi) / 2;

    internal Expression Radius => (Hi - Lo) / 2;

    internal bool IsKnown => Kind == SignalKind.Input;
}
