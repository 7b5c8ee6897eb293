namespace Obsynth.Dsl

open System

/// A text, as messages show it and as the parser reads it. A position means the same in both.
[<Sealed>]
type internal Source(file: string, raw: string) =
    let text = Typography.visible raw

    let code = Typography.ignored.Replace(String.map Typography.plain text, (fun found -> String(' ', found.Length)))

    member _.File: string = file

    member _.Text: string = text

    /// The text with plain marks, and with blanks for its comments.
    member _.Code: string = code

    member _.LineOf(position: int) : int = text.AsSpan(0, position).Count '\n' + 1

    member this.Diagnose(position: int, length: int, message: string, hint: string | null) : Diagnostic =
        let start = text.AsSpan(0, position).LastIndexOf '\n' + 1
        let ending = text.IndexOf('\n', position)
        let line = if ending < 0 then text[start..] else text[start .. ending - 1]
        Diagnostic(file, this.LineOf position, position - start + 1, length, message, hint, line)

/// A piece of a source, from Start up to but not including End.
[<Struct; NoComparison>]
type internal Place =
    { Source: Source
      Start: int
      End: int }

    member this.Code: string = this.Source.Code[this.Start .. this.End - 1]

    member this.Line: int = this.Source.LineOf this.Start
