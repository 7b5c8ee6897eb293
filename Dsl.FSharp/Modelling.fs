/// Builds a design in F#, with ordinary operators and the statements of the .obs language.
[<AutoOpen>]
module Obsynth.Dsl.Modelling

open System.ComponentModel
open Obsynth.Algebra
open Obsynth.Model

/// A name for use in formulas. It becomes a state by being given a rate, or a signal by being given a range.
let symbol (name: string) : Expression =
    Names.Require name
    Expression.op_Implicit (Variable name)

/// Time.
let time: Expression = DesignBuilder.Time

let private variable (x: Expression) =
    match x.Symbol with
    | null -> raise (DesignException($"{x} is not a name", "make one with symbol"))
    | name -> name

/// The error of a state, true minus estimate: <c>e.x</c>.
let errorOf (state: Expression) : Expression = Expression.op_Implicit (Plant.ErrorOf(variable state))

/// The gain's entry for a state, where there is one output: <c>L.x</c>.
let gainOf (state: Expression) : Expression = Expression.op_Implicit (Plant.GainOf(variable state, null))

/// The gain's entry for a state and one of several outputs: <c>L.x.y</c>.
let gainFor (state: Expression) (output: string) : Expression =
    Expression.op_Implicit (Plant.GainOf(variable state, output))

/// One of the conditions that describe a set.
[<Sealed>]
type SetCondition internal (add: RegionBuilder -> RegionBuilder) =
    member internal _.AddTo(set: RegionBuilder) : unit = add set |> ignore

/// The norm of all the set's variables is at most the radius.
let ball (radius: float) : SetCondition = SetCondition(fun set -> set.Ball radius)

/// A value lies between two numbers.
let within (lo: float, hi: float) (value: Expression) : SetCondition =
    SetCondition(fun set -> set.Between(value, lo, hi))

/// A polynomial, or the absolute value of one, is at most a number.
let atMost (bound: float) (value: Expression) : SetCondition = SetCondition(fun set -> set.AtMost(value, bound))

/// A polynomial is at least a number.
let atLeast (bound: float) (value: Expression) : SetCondition = SetCondition(fun set -> set.AtMost(bound, value))

/// The norm of some values is at most the radius.
let normAtMost (radius: float) (values: Expression list) : SetCondition =
    SetCondition(fun set -> set.NormAtMost(values, radius))

/// A state's start, or an entry of the gain, has one value.
let fixedAt (value: float) (name: Expression) : SetCondition = SetCondition(fun set -> set.Fix(name, value))

/// The statements of a <c>system</c> block so far. Each has a rank, so that they may come in any order.
[<Sealed; EditorBrowsable(EditorBrowsableState.Never)>]
type Draft internal (steps: (int * (DesignBuilder -> unit)) list) =
    member private _.With(rank: int, step: DesignBuilder -> unit) = Draft(steps @ [ rank, step ])

    member internal this.Declare(step: DesignBuilder -> 'T) : Draft = this.With(0, step >> ignore)

    member internal this.Define(step: DesignBuilder -> unit) : Draft = this.With(1, step)

    member internal this.Confine(set: DesignBuilder -> RegionBuilder, conditions: SetCondition list) : Draft =
        this.With(2, (fun builder -> conditions |> List.iter _.AddTo(set builder)))

    member internal _.Build(name: string) : Design =
        let builder = DesignBuilder name
        steps |> List.sortBy fst |> List.iter (fun (_, step) -> step builder)
        builder.Build()

/// The statements of a <c>system</c> block.
[<Sealed>]
type SystemBuilder internal (name: string) =
    /// Starts the block.
    member _.Yield(_: unit) : Draft = Draft []

    /// Checks the whole, and makes the design.
    member _.Run(draft: Draft) : Design = draft.Build name

    /// Declares the next state, and gives its rate.
    [<CustomOperation("rate")>]
    member _.Rate(draft: Draft, state: Expression, rate: Expression) : Draft =
        draft.Declare(_.State((variable state).Name)).Define(_.Rate(state, rate))

    /// The next measurement.
    [<CustomOperation("output")>]
    member _.Output(draft: Draft, name: string, value: Expression) : Draft = draft.Define(_.Output(name, value))

    /// A signal that the observer knows, with its range.
    [<CustomOperation("input")>]
    member this.Input(draft: Draft, name: Expression, range: float * float) : Draft =
        this.Signal(draft, SignalKind.Input, name, range)

    /// A signal that the observer does not know, with its range.
    [<CustomOperation("disturbance")>]
    member this.Disturbance(draft: Draft, name: Expression, range: float * float) : Draft =
        this.Signal(draft, SignalKind.Disturbance, name, range)

    /// A constant that is known only to lie in a range.
    [<CustomOperation("uncertain")>]
    member this.Uncertain(draft: Draft, name: Expression, range: float * float) : Draft =
        this.Signal(draft, SignalKind.UncertainConstant, name, range)

    /// Where the plant may start.
    [<CustomOperation("initial")>]
    member _.Initial(draft: Draft, conditions: SetCondition list) : Draft = draft.Confine(_.Initial, conditions)

    /// The initial errors considered.
    [<CustomOperation("error")>]
    member _.Error(draft: Draft, conditions: SetCondition list) : Draft = draft.Confine(_.Error, conditions)

    /// A larger bound for the error to keep on its way.
    [<CustomOperation("transient")>]
    member _.Transient(draft: Draft, conditions: SetCondition list) : Draft = draft.Confine(_.Transient, conditions)

    /// Where the error must be at the horizon.
    [<CustomOperation("target")>]
    member _.Target(draft: Draft, conditions: SetCondition list) : Draft = draft.Confine(_.Target, conditions)

    /// The gains allowed.
    [<CustomOperation("gain")>]
    member _.Gain(draft: Draft, conditions: SetCondition list) : Draft = draft.Confine(_.Gains, conditions)

    /// Where the plant is known to stay.
    [<CustomOperation("envelope")>]
    member _.Envelope(draft: Draft, conditions: SetCondition list) : Draft = draft.Confine(_.Envelope, conditions)

    /// The deadline.
    [<CustomOperation("horizon")>]
    member _.Horizon(draft: Draft, deadline: Expression) : Draft =
        draft.Define(fun builder -> builder.Horizon <- deadline)

    /// The degree of the paper's relaxation.
    [<CustomOperation("degree")>]
    member _.Degree(draft: Draft, degree: int) : Draft = draft.Define(fun builder -> builder.Degree <- degree)

    member private _.Signal(draft: Draft, kind: SignalKind, name: Expression, (lo: float, hi: float)) =
        if lo = hi then
            raise (DesignException($"{name} can only be {lo}", "put the number in its place, or widen its range"))

        draft.Declare(_.Signal((variable name).Name, kind, lo, hi))

/// <summary>A block of statements that gives a design: <c>system "name" { rate x v; ... }</c>.</summary>
/// <exception cref="DesignException">The design makes no sense; it gets the checks that a file does.</exception>
let system (name: string) : SystemBuilder = SystemBuilder name
