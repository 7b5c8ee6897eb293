namespace Obsynth.Dsl

open System
open System.Globalization
open System.Text
open System.Text.RegularExpressions

/// The marks that word processors, papers and other languages use in place of plain ones.
module internal Typography =
    /// Unifies line endings, drops invisible characters, and turns mathematical italics into letters.
    let visible (text: string) : string =
        let result = StringBuilder text.Length

        for rune in text.ReplaceLineEndings("\n").EnumerateRunes() do
            match rune.Value with
            | code when code >= 0x1D400 && code <= 0x1D6A3 ->
                let letter = (code - 0x1D400) % 52
                result.Append(char (if letter < 26 then 65 + letter else 71 + letter))
            | _ when Rune.GetUnicodeCategory rune = UnicodeCategory.Format -> result
            | _ when rune.IsBmp -> result.Append(char rune.Value)
            | _ -> result.Append(rune.ToString())
            |> ignore

        result.ToString()

    let plain (c: char) : char =
        match c with
        | '\n' -> c
        | _ when Char.IsWhiteSpace c -> ' '
        | _ when c < '\128' -> c
        | '−'
        | '–'
        | '—'
        | '‐'
        | '‑'
        | '‒' -> '-'
        | '×'
        | '·'
        | '⋅'
        | '∙'
        | '•'
        | '∗' -> '*'
        | '÷'
        | '∕'
        | '⁄' -> '/'
        | '′'
        | '’'
        | '‘'
        | '´'
        | 'ʹ'
        | 'ʼ' -> '\''
        | 'ˆ' -> '^'
        | '⩽'
        | '≦' -> '≤'
        | '⩾'
        | '≧' -> '≥'
        | '∊' -> '∈'
        | 'ℎ' -> 'h'
        // The micro and ohm signs look like Greek letters, and keyboards give either.
        | '\u00B5' -> '\u03BC'
        | '\u2126' -> '\u03A9'
        | _ when c >= '！' && c <= '～' -> char (int c - int '！' + int '!')
        | _ -> c

    /// A comment, or MATLAB's "..." with the line break that it hides. The % of a percentage is left to be refused.
    let ignored: Regex = Regex(@"(#|//|(?<![0-9])%|%(?! *([*,;)\]#]|$))).*|\.\.\..*\n?", RegexOptions.Multiline)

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
