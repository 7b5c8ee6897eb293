using System.Globalization;
using Obsynth.Algebra;

namespace Obsynth.Model;

/// <summary>What a user may call things.</summary>
internal static class Names
{
    public static bool IsStart(char c) => char.IsLetter(c) || c == '_';

    /// <summary>Letters, digits, underscores, accents and subscript digits.</summary>
    public static bool IsPart(char c) =>
        IsStart(c) || char.IsAsciiDigit(c) || c is >= '₀' and <= '₉'
        || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    public static void Require(string name)
    {
        Limits.Require(name.Length, Limits.NameLength, "characters in a name");
        if (name.Length == 0 || !IsStart(name[0]) || !name.All(IsPart))
        {
            throw new DesignException($"'{name}' is not a name", "use letters, digits and _, and start with a letter");
        }

        if (name == Plant.Time.Name)
        {
            throw new DesignException("t is time, and cannot be declared", "choose another name, such as T");
        }
    }
}
