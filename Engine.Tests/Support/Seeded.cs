using CsCheck;

namespace Obsynth.Tests;

/// <summary>Property tests that draw the same cases in every run.</summary>
internal static class Seeded
{
    /// <summary>Checks a property on so many cases. A failure shows its case.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> property)
    {
        var random = new PCG(1, 20_240);
        for (var i = 0; i < count; i++)
        {
            var value = cases.Generate(random, null, out _);
            if (Record.Exception(() => property(value)) is { } failure)
            {
                throw new InvalidOperationException($"Case {i} fails: {Check.Print(value)}", failure);
            }
        }
    }
}
