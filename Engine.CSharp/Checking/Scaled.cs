using System.Globalization;
using Obsynth.Algebra;

namespace Obsynth.Checking;

/// <summary>
/// The variables that conditions are written in. Each lies in [-1, 1]; no user's name can start as they do.
/// </summary>
internal static class Scaled
{
    /// <summary>Time within a piece.</summary>
    public static Variable Time { get; } = new("#t");

    /// <summary>A coordinate of the plant's frame. Together they lie in the unit ball.</summary>
    public static Variable State(int i) => Named('x', i);

    /// <summary>A coordinate of the error's frame. Together they lie in the unit ball.</summary>
    public static Variable Error(int i) => Named('e', i);

    /// <summary>A coordinate of the box around the set where the plant, or the error, starts.</summary>
    public static Variable Start(int i) => Named('b', i);

    /// <summary>Where a signal lies in its range.</summary>
    public static Variable Signal(int i) => Named('s', i);

    /// <summary>Where a term of the plant's rate lies in its enclosure.</summary>
    public static Variable RateDoubt(int i) => Named('p', i);

    /// <summary>Where a slope in the error's rate lies in its enclosure.</summary>
    public static Variable SlopeDoubt(int i) => Named('d', i);

    public static bool Is(Variable variable) => variable.Name.StartsWith('#');

    /// <summary>The letter that a scaled variable shares with the others of its kind.</summary>
    public static char Kind(Variable variable) => variable.Name is ['#', var kind, ..] ? kind : ' ';

    public static bool IsState(Variable variable) => Kind(variable) == 'x';

    public static bool IsError(Variable variable) => Kind(variable) == 'e';

    /// <summary>Whether it is a signal or a doubt, which may take any value at any time.</summary>
    public static bool Jumps(Variable variable) => Kind(variable) is 's' or 'p' or 'd';

    private static Variable Named(char kind, int i) => new(string.Create(CultureInfo.InvariantCulture, $"#{kind}{i}"));
}
