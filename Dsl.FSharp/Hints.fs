/// What to change where a statement does not parse, from the text before the fault and the lexeme found there.
module internal Obsynth.Dsl.Hints

open System
open System.Text.RegularExpressions

let private forMarks =
    Map
        [ "'", "a rate stands only on the left; write out its formula, or name that with let"
          "|", "write abs(x) or norm(x, y)"
          "‖", "write norm(x, y)"
          "√", "write sqrt(x)"
          "°", "angles are in radians: write 30*pi/180"
          "%", "write a percentage as a fraction, such as 0.05; put a space before a % that starts a comment"
          "±", "write an interval, such as [-1, 1]"
          "∞", "leave out a bound that does not apply"
          "\"", "write names without quotes"
          ";", "separate with a comma; a semicolon ends a statement"
          "&", "join conditions with commas"
          "and", "join conditions with commas" ]

let unexpected (before: string) (found: string) (expected: string list) : string =
    let wants label = List.contains label expected
    let isOneOf (marks: string) = found.Length = 1 && marks.Contains found

    match found, forMarks.TryFind(Vocabulary.lower found) with
    | "'", _ when before.EndsWith '\'' -> "add a state for the first derivative: x' = v, then v' = ..."
    | _, Some hint -> hint
    | _ when isOneOf "<>" && before.EndsWith '=' -> $"write {found}="
    | _ when isOneOf "=:" && (wants "an expression" || wants "a name") -> $"remove the '{found}'"
    | "(", _ when wants "'['" -> "an interval has square brackets: [LO, HI]"
    | "[", _ when before.EndsWith '=' -> "a range is written NAME in [LO, HI]; there are no vectors"
    | _ when isOneOf "[{" && wants "an expression" -> "group with round brackets; there are no vectors"
    | _ when isOneOf ")]" && not (wants "an expression") -> "check that the brackets match"
    | _ when wants "']'" || wants "'['" -> "write an interval as [LO, HI]"
    | _ when wants "'in'" && wants "'='" -> "write NAME = VALUE, or NAME in [LO, HI] for an uncertain one"
    | _ when wants "'in'" -> "give its range: NAME in [LO, HI]"
    | _ when wants "'='" -> "write NAME = EXPRESSION"
    | _ when wants Parser.comparison -> "each condition is NAME in [LO, HI], ball(R) or an inequality"
    | "", _ when before.EndsWith ',' -> "remove the last comma, or add what should follow it"
    | "", _ -> "finish the statement; a line continues only inside brackets, or after an operator or a comma"
    | ",", _ -> "a number has a decimal point and no separators; a formula has commas only in a function's brackets"
    | _ when wants "a name" -> "a name starts with a letter, and has letters, digits and _"
    | _ -> "expressions have numbers, names, + - * / ^, round brackets and functions such as sin(x)"

/// The cause and the fix where two values stand side by side.
let adjacent (before: string) (found: string) : string * string =
    let starts keyword = before.StartsWith(keyword + " ", StringComparison.OrdinalIgnoreCase)
    let last = Regex.Match(before, @"[\w.]+$|.$", RegexOptions.RightToLeft).Value
    let inInterval = before.LastIndexOf '[' > before.LastIndexOfAny [| ']'; ',' |]

    if starts "system" then
        "the system's name has a space", "join its words with _"
    elif starts "state" || last = "]" then
        $"a comma is missing before '{found}'", "separate the items with commas"
    elif Vocabulary.lower last = "ball" || Vocabulary.functions.ContainsKey(Vocabulary.lower last) then
        $"{last} needs brackets", $"write {last}({found})"
    elif Char.IsDigit found[0] && inInterval then
        $"a comma is missing before '{found}'", "write an interval as [LO, HI]"
    elif Char.IsDigit found[0] && Char.IsDigit last[0] then
        $"there is a space in the number {last} {found}", $"write {last}{found}, or {last}*{found} for a product"
    else
        let left = if last = ")" then "(...)" else last
        let right = if found = "(" then "(...)" else found
        $"an operator is missing before '{found}'", $"write {left}*{right} for a product; units and remarks go after #"

let private prose = Regex @"^\p{Lu}\p{Ll}+:?( +[\p{L}\d(][\p{L}\d,.:()-]*)+$"

/// A title may well start with a keyword, as in "State of charge" or "Gain design".
let orTitle (statement: string) (hint: string) : string =
    if statement.Length < 200 && prose.IsMatch statement then
        $"if this line is a title or a comment, put # before it; otherwise {hint}"
    else
        hint
