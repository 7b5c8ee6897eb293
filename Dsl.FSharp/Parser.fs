/// The grammar of one statement. grammar/obs.ebnf says the same in EBNF.
module internal Obsynth.Dsl.Parser

open FParsec
open Obsynth.Algebra
open Obsynth.Model
open Obsynth.Dsl.Syntax

/// The statement being read, and how deep in it the parser is.
[<NoComparison>]
type Context = { Within: Place; mutable Depth: int }

type Parser<'T> = Parser<'T, Context>

let private blanks: Parser<unit> = skipManySatisfy (fun c -> c = ' ' || c = '\n')

let private mark (text: string) : Parser<unit> = skipString text >>. blanks

let private marks (texts: string list) = choice (List.map mark texts) <?> ""

let private word (text: string) : Parser<unit> =
    attempt (skipStringCI text >>. nextCharSatisfiesNot Names.IsPart) >>. blanks <?> $"'{text}'"

let private located (parser: Parser<'T>) : Parser<Located<'T>> =
    fun stream ->
        let within = stream.UserState.Within
        let start = within.Start + int stream.Index
        let reply = parser stream

        if reply.Status = Ok then
            let place = { within with Start = start; End = within.Start + int stream.Index }
            Reply(Ok, { Value = reply.Result; Place = place }, reply.Error)
        else
            Reply(reply.Status, reply.Error)

/// Every recursion of the grammar passes through here, so no text can overflow the stack.
let private nested (parser: Parser<'T>) : Parser<'T> =
    fun stream ->
        let context = stream.UserState
        Limits.Require(float context.Depth, int64 Limits.Nesting, "nesting")
        context.Depth <- context.Depth + 1
        let reply = parser stream
        context.Depth <- context.Depth - 1
        reply

/// The text that a parser reads. What might have continued it is of no use in a message.
let private token (parser: Parser<unit>) : Parser<string> =
    let text = skipped parser

    fun stream ->
        let reply = text stream
        if reply.Status = Ok then Reply reply.Result else reply

let private identifier: Parser<string> = many1Satisfy2L Names.IsStart Names.IsPart "a name"

let private name = located identifier .>> blanks

let private comma = mark ","

let private number: Parser<Node> =
    let digits = skipManySatisfy isDigit
    let point = notFollowedByString ".." >>? skipChar '.' >>. digits
    let whole = skipMany1Satisfy isDigit >>. optional point
    let fraction = skipChar '.' >>? skipMany1Satisfy isDigit
    let exponent = attempt (skipAnyOf "eE" >>. optional (skipAnyOf "+-") >>. skipMany1Satisfy isDigit)
    token ((whole <|> fraction) >>. optional exponent) |>> Number .>> blanks

let private superscript: Parser<Formula> =
    let raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
    let digits = token (optional (skipChar '⁻') >>? skipMany1Satisfy (isAnyOf raised[..9]))

    located (digits |>> (String.map (fun c -> "0123456789-"[raised.IndexOf c]) >> Number)) .>> blanks
    <?> ""

let formula: Parser<Formula> =
    let sum, sumRef = createParserForwardedToRef ()
    let signed, signedRef = createParserForwardedToRef ()
    let bracketed inner = between (mark "(") (mark ")") inner

    let nameOrCall =
        let dotted = token (identifier >>. skipMany (skipChar '.' >>? identifier))

        pipe2 (located dotted .>> blanks) (opt (bracketed (sepBy1 sum comma) <?> "")) (fun callee arguments ->
            match arguments with
            | Some given -> Call(callee, given)
            | None -> Reference callee.Value)

    let raise basis exponent =
        match exponent with
        | Some(power: Formula) -> { Value = Power(basis, power); Place = { basis.Place with End = power.Place.End } }
        | None -> basis

    let atom = located (number <|> nameOrCall <|> (bracketed sum |>> _.Value))
    let power = pipe2 (pipe2 atom (opt superscript) raise) (opt (marks [ "^"; "**"; ".^" ] >>. signed)) raise

    signedRef.Value <-
        nested (located (mark "-" >>. signed |>> Negation) <|> (mark "+" >>. signed) <|> power)
        <?> "an expression"

    let chain join operand (direct: Parser<unit>) (inverse: Parser<unit>) invert =
        let next = (direct >>. operand) <|> located (inverse >>. operand |>> invert)

        pipe2 operand (many next) (fun (first: Formula) rest ->
            match rest with
            | [] -> first
            | _ ->
                { Value = join (first :: rest)
                  Place = { first.Place with End = (List.last rest).Place.End } })

    let product = chain Product signed (marks [ "*"; ".*" ]) (marks [ "/"; "./" ]) Reciprocal
    sumRef.Value <- chain Sum product (marks [ "+" ]) (marks [ "-" ]) Negation
    sum

let private interval = (word "in" <|> marks [ "∈" ]) >>. mark "[" >>. formula .>> comma .>>. formula .>> mark "]"

let comparison: string = "'in [LO, HI]', '<=' or '>='"

let condition: Parser<Located<Relation>> =
    let below = marks [ "<="; "<"; "≤" ]
    let above = marks [ ">="; ">"; "≥" ]

    let relation (first: Formula) =
        let chained sign pair triple =
            pipe2 (sign >>. formula) (opt (sign >>. formula)) (fun second third ->
                third |> Option.map (triple second) |> Option.defaultValue (pair second))

        let compared =
            choice
                [ interval |>> fun (lo, hi) -> Between(first, lo, hi)
                  chained below (fun b -> AtMost(first, b)) (fun b c -> Between(b, first, c))
                  chained above (fun b -> AtMost(b, first)) (fun b c -> Between(b, c, first))
                  marks [ "=="; "=" ] >>. formula |>> fun second -> Equal(first, second) ]
            <?> comparison

        match first.Value with
        | Call(callee, [ radius ]) when Vocabulary.lower callee.Value = "ball" -> preturn (Ball radius)
        | _ -> compared

    located (formula >>= relation)

let assignment: Parser<Name * Formula> = name .>> mark "=" .>>. formula

let private rate: Parser<Statement list> =
    let leibniz = skipChar 'd' >>. blanks >>. name .>> mark "/" .>> mark "d" .>> word "t"
    let head = attempt (name .>> mark "'") <|> attempt leibniz
    head .>> mark "=" .>>. formula |>> fun equation -> [ Rate equation ]

/// A signal's range given as a condition: LO <= u <= HI, or abs(u) <= C.
let private bounded (kind: SignalKind) : Parser<Statement> =
    let (|Bare|_|) (formula: Formula) =
        match formula.Value with
        | Reference name -> Some { Value = name; Place = formula.Place }
        | _ -> None

    let signal (relation: Located<Relation>) =
        match relation.Value with
        | Between(Bare name, lo, hi) -> preturn (Signal(kind, name, lo, hi))
        | AtMost({ Value = Call(callee, [ Bare name ]) }, hi) when Vocabulary.lower callee.Value = "abs" ->
            preturn (Signal(kind, name, { hi with Value = Negation hi }, hi))
        | _ -> pzero

    // A plain declaration is left to its own parser, which has better messages and reads a long one only once.
    notFollowedBy (name >>. (mark "=" <|> word "in")) >>? attempt (condition >>= signal) <?> ""

let private body (keyword: string) : Parser<Statement list> =
    let one parser = parser |>> List.singleton
    let several parser = sepBy1 parser comma
    let signal kind declared = interval |>> fun (lo, hi) -> Signal(kind, declared, lo, hi)
    let value declared = mark "=" >>. formula |>> fun constant -> Param(declared, constant)
    let title = many1SatisfyL (fun c -> Names.IsPart c || c = '-' || c = '.') "a name"

    match keyword with
    | "system" -> one (located title .>> blanks |>> SystemName)
    | "param" ->
        let kind = SignalKind.UncertainConstant
        several (bounded kind <|> (name >>= fun declared -> value declared <|> signal kind declared))
    | "let" -> several (assignment |>> Let)
    | "state" -> several (name |>> State)
    | "input" -> several (bounded SignalKind.Input <|> (name >>= signal SignalKind.Input))
    | "disturbance" -> several (bounded SignalKind.Disturbance <|> (name >>= signal SignalKind.Disturbance))
    | "output" -> several (assignment |>> Output)
    | "horizon" -> one (formula |>> Horizon)
    | "degree" -> one (formula |>> Degree)
    | _ -> several (condition |>> fun relation -> Set(keyword, relation))

let statement: Parser<Statement list> =
    choice [ yield rate; for keyword in Vocabulary.keywords -> word keyword >>. body keyword ]

/// Why a text did not parse.
[<NoComparison>]
type Failure =
    | Unexpected of position: int * expected: string list
    | PastLimit of position: int * message: string

/// Reads all of <c>code</c>, which stands for the text at <c>place</c>.
let run (parser: Parser<'T>) (place: Place) (code: string) : Result<'T, Failure> =
    use stream = new CharStream<Context>(code, 0, code.Length)
    stream.UserState <- { Within = place; Depth = 0 }

    try
        let reply = (blanks >>. parser .>> (eof <?> "")) stream

        if reply.Status = Ok then
            Result.Ok reply.Result
        else
            let expected =
                [ for message in ErrorMessageList.ToSortedArray reply.Error do
                      match message with
                      | Expected label when label <> "" -> label
                      | ExpectedString text -> $"'{text}'"
                      | _ -> () ]

            Result.Error(Unexpected(place.Start + int stream.Index, expected))
    with :? LimitException as limit ->
        Result.Error(PastLimit(place.Start + int stream.Index, limit.Message))
