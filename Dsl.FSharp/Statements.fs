/// Cuts a text into statements and parses each alone, so that one error does not hide the next.
module internal Obsynth.Dsl.Statements

open System
open System.Text.RegularExpressions
open Obsynth.Dsl.Syntax

let private name = @"[\p{L}_][\w₀-₉]*"

let private rateHead = $@"(?:(?<state>{name}) *'|d *(?<state>{name}) */ *d *[tT]\b)"

/// What can only begin a statement. It ends the one before, even if that has left a bracket open.
let private opening =
    let keywords = String.concat "|" Vocabulary.keywords
    Regex($@"\G *(?:{rateHead} *=|(?i:{keywords}) +(?!(?i:in) *\[)[\w.])", RegexOptions.CultureInvariant)

let private head = Regex $@"^(?:{rateHead}|(?<word>{name}))"

let private split (source: Source) : Place list =
    let code = source.Code
    let places = ResizeArray()
    let mutable start, last, depth = -1, -1, 0

    for i in 0 .. code.Length do
        let c = if i < code.Length then code[i] else '\n'

        let isEnd =
            match c with
            | _ when start < 0 -> false
            | ';' -> depth <= 0
            | '\n' when i = code.Length -> true
            | '\n' -> (depth <= 0 && not ("+-*/^=<>≤≥∈,".Contains code[last])) || opening.IsMatch(code, i + 1)
            | _ -> false

        if isEnd then
            places.Add { Source = source; Start = start; End = last + 1 }
            start <- -1
            depth <- 0
        elif c <> ' ' && c <> '\n' && (c <> ';' || start >= 0) then
            start <- if start < 0 then i else start
            last <- i

            depth <-
                depth
                + (if "([".Contains c then 1
                   elif ")]".Contains c then -1
                   else 0)

    List.ofSeq places

/// What a statement that does not parse was probably meant to give.
let private broken (keyword: string) (place: Place) =
    let pattern =
        match keyword with
        | "state" -> name
        | "param"
        | "let"
        | "input"
        | "disturbance"
        | "output" -> $@"(?<=^\w+\W+|, *){name}"
        | _ -> "(?!)"

    Broken(keyword, [ for found in Regex.Matches(place.Code, pattern) -> found.Value ])

/// A line that starts with neither a keyword nor a rate.
let private stray (log: Log) (place: Place) (word: string) =
    let first = { place with End = place.Start + max 1 word.Length }
    let rest = place.Code[word.Length ..].TrimStart()
    let lower = Vocabulary.lower word

    let meant =
        Vocabulary.nearest Vocabulary.keywords word
        |> Option.orElse (Vocabulary.keywords |> Array.tryFind (fun k -> lower.StartsWith(k, StringComparison.Ordinal)))

    match meant with
    | _ when word = "" && "+-*/^".Contains rest[0] && not (Regex.IsMatch(rest, @"^(--|\*\*|/\*)")) ->
        log.Error(first, "a statement cannot start with an operator", "to continue a line, end it with the operator")
        []
    | _ when word <> "" && rest.StartsWith '=' ->
        let hint = $"write 'param {word} = ...', 'let {word} = ...' or 'output {word} = ...'; a rate is x' = ..."
        log.Error(first, $"the definition of {word} has no keyword", hint)
        [ Broken("", [ word ]) ]
    | Some keyword ->
        log.Error(first, $"'{word}' does not start a statement", $"did you mean '{keyword}'? A comment starts with #")
        [ broken keyword place ]
    | None ->
        let keywords = String.concat ", " Vocabulary.keywords
        let hint = $"put # before a title or a comment. A statement is x' = ..., or starts with one of {keywords}"
        log.Error(place, "this line is not a statement", hint)
        []

let private parseOne (log: Log) (place: Place) =
    let start = head.Match place.Code
    let word = start.Groups["word"].Value
    let keyword = Vocabulary.lower word

    let parseOr fallback = SyntaxErrors.parse log Parser.statement place |> Option.defaultWith fallback

    if start.Groups["state"].Success then
        parseOr (fun () -> [ Broken(start.Groups["state"].Value + "'", []) ])
    elif Array.contains keyword Vocabulary.keywords then
        parseOr (fun () -> [ broken keyword place ])
    else
        stray log place word

let parse (log: Log) (source: Source) : Statement list =
    match split source with
    | [] -> Encodings.refuse source.File "the file is empty: it has no statements" "'obsynth new NAME' writes a start"
    | places -> List.collect (parseOne log) places
