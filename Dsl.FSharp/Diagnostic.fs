namespace Obsynth.Dsl

open System
open System.Collections.Generic
open Obsynth.Model

/// One error in the text of a design.
[<Sealed>]
type Diagnostic
    internal (file: string, line: int, column: int, length: int, message: string, hint: string | null, source: string) =

    // The user's text must not steer a terminal, and a long piece of it must not bury the message.
    static let printable (text: string) = String.map (fun c -> if Char.IsControl c then ' ' else c) text

    static let abridged (text: string) =
        if text.Length <= 400 then
            printable text
        else
            printable $"{text[..249]} ... {text[text.Length - 100 ..]}"

    let excerpt () =
        let width = 110
        let first = if column <= width - 10 then 0 else column - width / 2
        let shown = source[first .. first + width - 1]
        let before = if first > 0 then "..." else ""
        let after = if first + width < source.Length then "..." else ""
        let offset = column - 1 - first
        let carets = String('^', max 1 (min length (shown.Length - offset)))

        [ $"    {before}{printable shown}{after}"; $"    {String(' ', before.Length + offset)}{carets}" ]

    /// The file as it was named, or <c>--set</c> for an override.
    member _.File: string = file

    /// The line, from 1; 0 where the file could not be read as text.
    member _.Line: int = line

    /// The column, from 1; 0 where the file could not be read as text.
    member _.Column: int = column

    /// The cause.
    member _.Message: string = message

    /// What to change, where that can be said.
    member _.Hint: string | null = hint

    /// The text of the line.
    member _.SourceLine: string = source

    /// <c>FILE:LINE:COLUMN: error: MESSAGE</c>, then the line, a caret and the hint.
    override _.ToString() : string =
        let place = if line = 0 then file else $"{file}:{line}:{column}"

        [ $"{printable place}: error: {abridged message}"
          if line > 0 then
              yield! excerpt ()
          match hint with
          | null -> ()
          | advice -> $"  hint: {abridged advice}" ]
        |> String.concat Environment.NewLine

/// The text of a design cannot be read, or has errors. The message shows them all, ready to print.
[<Sealed>]
type ObsFileException internal (diagnostics: Diagnostic array) =
    inherit DesignException(diagnostics |> Seq.map string |> String.concat Environment.NewLine)

    /// The errors, in the order of the text.
    member _.Diagnostics: IReadOnlyList<Diagnostic> = diagnostics
