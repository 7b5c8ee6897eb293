/// From the syntax of a condition to the engine's sets.
module internal Obsynth.Dsl.Sets

open Obsynth.Algebra
open Obsynth.Model
open Obsynth.Dsl.Syntax

let named (builder: DesignBuilder) (keyword: string) : RegionBuilder =
    [ builder.Initial; builder.Error; builder.Transient; builder.Target; builder.Gains; builder.Envelope ]
    |> List.find (fun set -> set.Kind.Keyword = keyword)

let (|Norm|_|) (formula: Formula) : Formula list option =
    match formula.Value with
    | Call(callee, parts) when Vocabulary.lower callee.Value = "norm" -> Some parts
    | _ -> None

/// In norm(0,5*x), the bare 0 gives the comma away.
let private commaIn (norm: Formula) (parts: Formula list) =
    let isBare (number: Place) =
        parts
        |> List.exists (fun part ->
            part.Value.IsNumber && part.Place.End > number.Start && part.Place.Start < number.End)

    SyntaxErrors.commaNumbers norm.Place |> List.tryFind isBare

/// Adds a condition to a set, and tells whether that worked.
let add (scope: Formulas.Scope) (set: RegionBuilder) (condition: Located<Relation>) : bool =
    let apply (parts: Formula list) (step: Expression array -> RegionBuilder) =
        Formulas.submit scope condition.Place parts step |> Option.isSome

    match condition.Value with
    | Ball radius -> apply [ radius ] (fun x -> set.Ball x[0])
    | AtMost(Norm parts as norm, radius) ->
        match commaIn norm parts with
        | Some number ->
            SyntaxErrors.reportComma scope.Log number
            false
        | None -> apply (radius :: parts) (fun x -> set.NormAtMost(x[1..], x[0]))
    | AtMost(smaller, larger) -> apply [ smaller; larger ] (fun x -> set.AtMost(x[0], x[1]))
    | Between(value, lo, hi) -> apply [ value; lo; hi ] (fun x -> set.Between(x[0], x[1], x[2]))
    | Equal(left, right) ->
        apply [ left; right ] (fun x -> if x[0].IsConstant then set.Fix(x[1], x[0]) else set.Fix(x[0], x[1]))

/// A condition that stands alone, outside any set.
let single (scope: Formulas.Scope) (condition: Located<Relation>) : Condition option =
    let make (parts: Formula list) (step: Expression array -> Condition) =
        Formulas.submit scope condition.Place parts step

    match condition.Value with
    | AtMost(Norm parts, radius) -> make (radius :: parts) (fun x -> Condition.NormAtMost(x[1..], x[0]))
    | AtMost(smaller, larger) -> make [ smaller; larger ] (fun x -> Condition.AtMost(x[0], x[1]))
    | Between(value, lo, hi) -> make [ value; lo; hi ] (fun x -> Condition.Between(x[0], x[1], x[2]))
    | Ball _
    | Equal _ ->
        scope.Log.Error(condition.Place, "this has a meaning only in a design's set", "write an inequality")
        None
