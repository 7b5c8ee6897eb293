/// What the parser makes of a text. Every node knows its place.
module internal Obsynth.Dsl.Syntax

[<NoComparison>]
type Located<'T> = { Value: 'T; Place: Place }

type Name = Located<string>

[<NoComparison>]
type Node =
    | Number of digits: string
    /// A name, with its dots: x, e.x or L.x.y.
    | Reference of name: string
    | Call of callee: Name * arguments: Formula list
    | Negation of Formula
    | Reciprocal of Formula
    | Sum of Formula list
    | Product of Formula list
    | Power of basis: Formula * exponent: Formula

and Formula = Located<Node>

[<NoComparison>]
type Relation =
    | Ball of radius: Formula
    | AtMost of smaller: Formula * larger: Formula
    | Between of value: Formula * lo: Formula * hi: Formula
    | Equal of left: Formula * right: Formula

[<NoComparison>]
type Statement =
    | SystemName of Name
    | Param of name: Name * value: Formula
    | Let of name: Name * value: Formula
    | State of Name
    | Signal of kind: Obsynth.Model.SignalKind * name: Name * lo: Formula * hi: Formula
    | Rate of state: Name * rate: Formula
    | Output of name: Name * value: Formula
    | Set of keyword: string * condition: Located<Relation>
    | Horizon of Formula
    | Degree of Formula
    /// Stands for a statement with a syntax error, so that what it would have given is not reported as missing.
    | Broken of subject: string * declared: string list

// Limits.Nesting bounds the depth of recursion.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

/// The names that a formula uses.
let rec references (formula: Formula) : Name list =
    match formula.Value with
    | Number _ -> []
    | Reference name -> [ { Value = name; Place = formula.Place } ]
    | Negation inner
    | Reciprocal inner -> references inner
    | Call(_, parts)
    | Sum parts
    | Product parts -> List.collect references parts
    | Power(basis, exponent) -> references basis @ references exponent
