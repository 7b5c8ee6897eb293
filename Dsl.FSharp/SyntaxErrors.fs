/// Turns a parser's failure into a message that names the cause and the fix.
module internal Obsynth.Dsl.SyntaxErrors

open System
open System.Text.RegularExpressions
open Obsynth.Model

let private commaNumber = Regex @"(?<![\w.])[0-9]+,[0-9]+(?![0-9.])"

let private lexeme = Regex @"\G(\w+(\.\w+)*|<=|>=|[\uD800-\uDBFF]?.)"

/// The numbers in a piece of text that may have been written with a decimal comma.
let commaNumbers (place: Place) : Place list =
    [ for found in commaNumber.Matches place.Code |> Seq.truncate 8 ->
          { place with
              Start = place.Start + found.Index
              End = place.Start + found.Index + found.Length } ]

let reportComma (log: Log) (number: Place) : unit =
    let pointed = number.Code.Replace(',', '.')
    log.Error(number, $"{number.Code} has a decimal comma", $"write {pointed}, with a point and no separators")

/// A comma is to blame where the text parses once it is a point.
let private blameComma (parses: string -> bool) (place: Place) =
    let code = place.Code

    let pointed (number: Place) =
        let comma = code.IndexOf(',', number.Start - place.Start)
        code.Remove(comma, 1).Insert(comma, ".")

    match commaNumbers place with
    | [] -> None
    | first :: _ as numbers ->
        let all = commaNumber.Replace(code, (fun found -> found.Value.Replace(',', '.'))).Replace(';', ',')

        List.tryFind (pointed >> parses) numbers |> Option.orElse (if parses all then Some first else None)

let private unclosed (code: string) =
    let step opened i =
        match code[i], opened with
        | ('(' | '['), _ -> i :: opened
        | (')' | ']'), _ :: outer -> outer
        | _ -> opened

    seq { 0 .. code.Length - 1 } |> Seq.fold step [] |> List.tryHead

let private describe (found: string) =
    match found with
    | "" -> "the end of the line"
    | "'" -> "a prime (')"
    | _ when Char.IsAscii found[0] && not (Char.IsControl found[0]) || Names.IsPart found[0] -> $"'{found}'"
    | _ -> $"'{found}' (U+{Text.Rune.GetRuneAt(found, 0).Value:X4})"

let private unexpected (log: Log) (place: Place) (position: int) (expected: string list) =
    let code = place.Code
    let offset = position - place.Start
    let before = code[.. offset - 1].TrimEnd()
    let found = lexeme.Match(code, offset).Value
    let afterValue = before <> "" && (Names.IsPart before[before.Length - 1] || ")]²³.".Contains(Seq.last before))
    let startsValue = found <> "" && (Names.IsPart found[0] || found = "(") && Vocabulary.lower found <> "and"

    let wantsOther =
        List.exists (fun label -> List.contains label [ "an expression"; "a name"; "'='"; "'in'"; "'['" ])

    let report (message, hint) =
        log.Error({ place with Start = position; End = position + found.Length }, message, Hints.orTitle code hint)

    match found, unclosed code with
    | "", Some opening ->
        let bracket = { place with Start = place.Start + opening; End = place.Start + opening + 1 }
        log.Error(bracket, $"this '{bracket.Code}' is never closed", "add the closing bracket")
    | _ when startsValue && afterValue && not (wantsOther expected) -> report (Hints.adjacent before found)
    | _ when expected.IsEmpty -> report ($"unexpected {describe found}", Hints.unexpected before found expected)
    | _ ->
        let wanted = String.concat " or " expected
        report ($"expected {wanted}, but found {describe found}", Hints.unexpected before found expected)

/// Parses the text at a place, or logs why it cannot be.
let parse (log: Log) (parser: Parser.Parser<'T>) (place: Place) : 'T option =
    match Parser.run parser place place.Code with
    | Ok result -> Some result
    | Error(Parser.PastLimit(position, message)) ->
        log.Error({ place with Start = position; End = position }, message, "name the inner parts with let")
        log.Stop()
    | Error(Parser.Unexpected(position, expected)) ->
        match blameComma (Parser.run parser place >> Result.isOk) place with
        | Some number -> reportComma log number
        | None -> unexpected log place position expected

        None
