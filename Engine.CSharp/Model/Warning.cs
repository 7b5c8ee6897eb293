namespace Obsynth.Model;

/// <summary>Something that the user should know about a result.</summary>
/// <param name="Code">A short name that scripts can rely on, such as <c>gain-outside-set</c>.</param>
/// <param name="Message">What happened, and what to change.</param>
public sealed record Warning(string Code, string Message);
