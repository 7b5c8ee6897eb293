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

let private advice (before: string) (found: string) (expected: string list) : string | null =
    match found with
    | "" when before.EndsWith ',' -> "remove the last comma, or add what should follow it"
    | "" -> "finish the statement; a line continues only inside brackets, or after an operator or a comma"
    | "'" when before.EndsWith '\'' -> "add a state for the first derivative: x' = v, then v' = ..."
    | "'" -> "a rate stands only on the left; write out its formula, or name that with let"
    | "|"
    | "‖" -> "write abs(x) or norm(x, y)"
    | "√" -> "write sqrt(x)"
    | "°" -> "angles are in radians: write 30*pi/180"
    | "±" -> "write an interval, such as [-1, 1]"
    | "∞" -> "leave out a bound that does not apply"
    | "="
    | ":" when List.contains "an expression" expected -> $"remove the '{found}'"
    | "&"
    | "and"
    | "AND" -> "join conditions with commas"
    | "(" when List.contains "'['" expected -> "an interval has square brackets: [LO, HI]"
    | "["
    | "{" when List.contains "an expression" expected -> "group with round brackets; there are no vectors"
    | ")"
    | "]" when not (List.contains "an expression" expected) -> "check that the brackets match"
    | _ when List.contains "']'" expected || List.contains "'['" expected -> "write an interval as [LO, HI]"
    | _ when List.contains "'in'" expected -> "give a range as NAME in [LO, HI], or a parameter as NAME = VALUE"
    | _ when List.contains "'='" expected -> "write NAME = EXPRESSION"
    | _ when List.contains "a name" expected -> "a name starts with a letter, and has letters, digits and _"
    | _ -> "expressions have numbers, names, + - * / ^, round brackets and functions such as sin(x)"

let private describe (found: string) =
    match found with
    | "" -> "the end of the line"
    | _ when Char.IsAscii found[0] && not (Char.IsControl found[0]) || Names.IsPart found[0] -> $"'{found}'"
    | _ -> $"'{found}' (U+{Text.Rune.GetRuneAt(found, 0).Value:X4})"

let private unexpected (log: Log) (place: Place) (position: int) (expected: string list) =
    let code = place.Code
    let offset = position - place.Start
    let before = code[.. offset - 1].TrimEnd()
    let found = lexeme.Match(code, offset).Value
    let at = { place with Start = position; End = position + found.Length }
    let starts keyword = Vocabulary.lower(before).StartsWith(keyword, StringComparison.Ordinal)
    let afterValue = before <> "" && (Names.IsPart before[before.Length - 1] || ")²³.".Contains(Seq.last before))
    let startsValue = found <> "" && (Names.IsPart found[0] || found = "(")
    let wanted = String.concat " or " expected
    let inFormula = expected |> List.forall (fun label -> label <> "an expression" && label <> "a name")
    let inHead = expected |> List.exists (fun label -> List.contains label [ "'='"; "'in'"; "'['" ])

    match found, unclosed code with
    | "", Some opening ->
        let bracket = { place with Start = place.Start + opening; End = place.Start + opening + 1 }
        log.Error(bracket, $"this '{bracket.Code}' is never closed", "add the closing bracket")
    | _ when startsValue && afterValue && inFormula && not inHead && Vocabulary.lower found <> "and" ->
        if starts "system " then
            log.Error(at, "the system's name has a space", "join its words with _")
        elif starts "state " || before.EndsWith ']' then
            log.Error(at, $"a comma is missing before '{found}'", "separate the names with commas")
        else
            let last = Regex.Match(before, @"[\w.]+$|.$", RegexOptions.RightToLeft).Value
            let hint = $"write {last}*{found} for a product; units and remarks go after #"
            log.Error(at, $"an operator is missing before '{found}'", hint)
    | _ when expected.IsEmpty -> log.Error(at, $"unexpected {describe found}", advice before found expected)
    | _ -> log.Error(at, $"expected {wanted}, but found {describe found}", advice before found expected)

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
