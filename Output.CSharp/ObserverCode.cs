using Obsynth.Model;
using Obsynth.Output.Code;

namespace Obsynth.Output;

/// <summary>A language in which an observer can be written.</summary>
public enum CodeLanguage
{
    /// <summary>C99: a header and a source file, with no allocation and no dependency but libm.</summary>
    C,

    /// <summary>C#: one static class.</summary>
    CSharp,

    /// <summary>Python 3: one module that needs only the standard library.</summary>
    Python,
}

/// <summary>Writes an observer as source code.</summary>
public static class ObserverCode
{
    /// <summary>The source files of the observer with this gain.</summary>
    /// <exception cref="DesignException">The gain does not fit the plant, or a constant overflows a double.</exception>
    public static IReadOnlyList<OutputFile> Generate(Design design, Gain gain, CodeLanguage language)
    {
        Dialect dialect = language switch
        {
            CodeLanguage.C => new CDialect(),
            CodeLanguage.CSharp => new CSharpDialect(),
            CodeLanguage.Python => new PythonDialect(),
            _ => throw new ArgumentOutOfRangeException(nameof(language)),
        };
        return dialect.Files(new(design, new(design.Plant, gain.Entries), dialect));
    }
}
