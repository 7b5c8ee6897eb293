/// From the syntax of a formula to the engine's exact expression.
module internal Obsynth.Dsl.Formulas

open Obsynth.Algebra
open Obsynth.Dsl.Syntax

/// What names mean. Wherever a result is None, the cause has been logged.
[<NoEquality; NoComparison>]
type Scope = { Log: Log; IsDeclared: string -> bool; Resolve: Name -> Expression option }

let private constant (value: Rational) : Expression = Expression.op_Implicit value

let isPi (name: string) : bool = name = "π" || Vocabulary.lower name = "pi"

let private refuseCall (scope: Scope) (callee: Name) (arguments: Formula list) =
    let name = callee.Value

    let message, hint =
        match Vocabulary.lower name, arguments with
        | _, [ { Value = Reference "t" } ] when scope.IsDeclared name ->
            $"{name} is not a function", $"write {name} without (t), or {name}*t for a product"
        | _ when scope.IsDeclared name || isPi name || name = "t" ->
            $"{name} is a value here, not a function", $"write {name}*(...) for a product"
        | "norm", _ -> "norm is allowed only as a condition", "write norm(a, b) <= C in a set, or sqrt(a^2 + b^2)"
        | "ball", _ -> "ball is allowed only as a condition, with one radius", "write ball(R) in a set"
        | ("sign" | "sgn"), _ -> $"unknown function '{name}'", "rates must be continuous: use tanh(x/width)"
        | _ ->
            $"unknown function '{name}'",
            match Vocabulary.nearest Vocabulary.functionNames name with
            | Some meant -> $"did you mean {meant}? The functions are " + String.concat ", " Vocabulary.functionNames
            | None -> "the functions are " + String.concat ", " Vocabulary.functionNames

    scope.Log.Error(callee.Place, message, hint)

let private lookUp (scope: Scope) (call: Formula) (callee: Name) (arguments: Formula list) =
    let name = Vocabulary.lower callee.Value
    let given = arguments.Length

    match Vocabulary.functions.TryFind name, lazy SyntaxErrors.commaNumbers call.Place with
    // With one argument, a declared name before a bracket is more likely a product that lacks its operator.
    | Some(arity, apply), _ when arity = given && not (given = 1 && scope.IsDeclared callee.Value) -> Some apply
    | Some(arity, _), Lazy(number :: _) when given > arity ->
        SyntaxErrors.reportComma scope.Log number
        None
    | None, Lazy(number :: _) when name = "ball" ->
        SyntaxErrors.reportComma scope.Log number
        None
    | Some(arity, _), _ when arity <> given ->
        let form =
            if arity = 3 then "x, lo, hi"
            elif arity = 2 then "a, b"
            else "x"

        let count = if arity = 1 then "1 argument" else $"{arity} arguments"
        scope.Log.Error(call.Place, $"{name} takes {count}, not {given}", $"write {name}({form})")
        None
    | _ ->
        refuseCall scope callee arguments
        None

// Limits.Nesting bounds the depth of recursion.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

let rec evaluate (scope: Scope) (formula: Formula) : Expression option =
    let make (parts: Formula list) (combine: Expression array -> Expression) =
        evaluateAll scope parts
        |> Option.bind (fun values ->
            scope.Log.Try(
                formula.Place,
                fun () ->
                    scope.Log.MeterArithmetic values
                    let result = combine values
                    Limits.RequireModest result
                    result
            ))

    match formula.Value with
    | Number digits -> make [] (fun _ -> constant (Rational.Parse digits))
    | Reference name when isPi name && not (scope.IsDeclared name) -> Some Expression.Pi
    | Reference name -> scope.Resolve { Value = name; Place = formula.Place }
    | Negation inner -> make [ inner ] (fun x -> -x[0])
    | Reciprocal inner -> make [ inner ] (fun x -> Expression.Power(x[0], -1))
    | Sum parts -> make parts Expression.Sum
    | Product parts -> make parts Expression.Product
    | Power(basis, exponent) -> make [ basis; exponent ] (fun x -> Expression.Pow(x[0], x[1]))
    | Call(callee, arguments) -> lookUp scope formula callee arguments |> Option.bind (make arguments)

/// Evaluates every part, even after one has failed, so that all their errors are logged.
and evaluateAll (scope: Scope) (parts: Formula list) : Expression array option =
    let values = parts |> List.choose (evaluate scope)
    if values.Length = parts.Length then Some(Array.ofList values) else None

/// Evaluates some formulas and hands them to a step of the engine, whose complaint is logged at a place.
let submit (scope: Scope) (place: Place) (parts: Formula list) (step: Expression array -> 'T) : 'T option =
    let metered values () =
        scope.Log.MeterChecks values
        step values

    evaluateAll scope parts |> Option.bind (fun values -> scope.Log.Try(place, metered values))
