/// From a text's statements to a checked design.
module internal Obsynth.Dsl.Elaboration

open System.Collections.Generic
open Obsynth.Algebra
open Obsynth.Model
open Obsynth.Dsl.Syntax

let whole (source: Source) : Place = { Source = source; Start = 0; End = source.Code.Length }

/// The value of each parameter that is set from outside. Of two for one name, the later counts.
let private overrides (log: Log) (statements: Statement list) (settings: string seq) =
    let parameters =
        statements
        |> List.choose (function
            | Param(name, _) -> Some name.Value
            | _ -> None)

    let known = HashSet parameters

    let declares word statement =
        match statement with
        | Signal(_, name, _, _)
        | Let(name, _) -> name.Value = word
        | _ -> false

    let refuse (name: Name) =
        match Vocabulary.nearest parameters name.Value with
        | _ when List.exists (declares name.Value) statements -> $"only 'param {name.Value} = VALUE' can be set"
        | Some meant -> $"did you mean {meant}?"
        | None when parameters.IsEmpty -> "the design has no 'param NAME = VALUE' statement"
        | None -> "the parameters are " + String.concat ", " parameters
        |> fun hint -> log.Error(name.Place, $"the design has no parameter '{name.Value}' to set", hint)

    let broken =
        HashSet(
            statements
            |> List.collect (function
                | Broken(_, names) -> names
                | _ -> [])
        )

    dict
        [ for setting in settings do
              match SyntaxErrors.parse log Parser.assignment (whole (Source("--set", setting))) with
              | Some(name, value) when known.Contains name.Value -> name.Value, value
              | Some(name, _) when not (broken.Contains name.Value) -> refuse name
              | _ -> () ]

let private wholeNumber (value: Expression) =
    if value.IsRational && value.Value.IsInteger then
        int (max -1.0 (min 1e6 (value.Value.ToDouble())))
    else
        raise (DesignException($"the degree must be a whole number, but it is {value}", "use 2, 4 or 6"))

/// Hands statements to the builder. A subject is a keyword, or x' for the rate of x, as in the builder's faults.
[<Sealed>]
type private Feeder(log: Log, builder: DesignBuilder, definitions: Definitions) =
    let scope = definitions.Scope
    let firstPlaces = Dictionary<string, Place>()

    // Subjects with an error already: the builder has only part of them, so its complaints would mislead.
    let faulty = HashSet<string>()

    let isFirst (subject: string) (place: Place) (message: string) =
        let first = firstPlaces.TryAdd(subject, place)

        if not first then
            log.Error(place, message, $"remove this, or the one on line {firstPlaces[subject].Line}")

        first

    let once (keyword: string) (place: Place) = isFirst keyword place $"the {keyword} statement is given twice"

    let give (subject: string) (formula: Formula) (step: Expression -> unit) =
        let given =
            Formulas.evaluate scope formula
            |> Option.bind (fun value -> log.Try(formula.Place, (fun () -> step value)))

        if given.IsNone then
            faulty.Add subject |> ignore

        given.IsSome

    member _.Feed(statement: Statement) : unit =
        match statement with
        | SystemName name -> once "system" name.Place |> ignore
        | Horizon value when once "horizon" value.Place ->
            give "horizon" value (fun x -> builder.Horizon <- x) |> ignore
        | Degree value when once "degree" value.Place ->
            give "degree" value (fun x -> builder.Degree <- wholeNumber x) |> ignore
        | Rate(name, rate) ->
            match definitions.State name with
            | Some state when isFirst $"{name.Value}'" name.Place $"the state {name.Value} has two rates" ->
                give $"{name.Value}'" rate (fun x -> builder.Rate(state, x)) |> ignore
            | _ -> Formulas.evaluate scope rate |> ignore
        | Output(name, value) when definitions.Declares name ->
            // A stand-in keeps the gain's shape, so that its set can still be checked.
            if not (give "output" value (fun x -> builder.Output(name.Value, x))) then
                log.Try(name.Place, (fun () -> builder.Output(name.Value, DesignBuilder.Time))) |> ignore
        | Output _ -> faulty.UnionWith [ "output"; "gain" ]
        | State name when not (definitions.Declares name) -> faulty.UnionWith("state" :: List.ofArray Vocabulary.sets)
        | Set(keyword, condition) ->
            firstPlaces.TryAdd(keyword, condition.Place) |> ignore

            if not (Sets.add scope (Sets.named builder keyword) condition) then
                faulty.Add keyword |> ignore
        | Broken("state", _) -> faulty.UnionWith("state" :: List.ofArray Vocabulary.sets)
        | Broken("output", _) -> faulty.UnionWith [ "output"; "gain" ]
        | Broken(subject, _) -> faulty.Add subject |> ignore
        | _ -> ()

    member _.Build(ending: Place) : Design | null =
        builder.Build(fun subject fault ->
            if not (faulty.Contains subject) then
                let place =
                    match firstPlaces.TryGetValue subject with
                    | true, first -> first
                    | _ when subject.EndsWith '\'' -> definitions.PlaceOf(subject.TrimEnd '\'')
                    | _ -> ending

                log.Error(place, fault.Message, fault.Hint))

let design (source: Source) (defaultName: string) (settings: string seq) : Design =
    let log = Log()
    let written = Statements.parse log source

    // Prose or another language: a list of the statements that it lacks would not help.
    if written.IsEmpty then
        log.Stop()

    let set = overrides log written settings

    let statements =
        written
        |> List.map (function
            | Param(name, _) when set.ContainsKey name.Value -> Param(name, set[name.Value])
            | other -> other)

    let name =
        statements
        |> List.tryPick (function
            | SystemName name -> Some name.Value
            | _ -> None)

    let builder = DesignBuilder(defaultArg name defaultName)
    let feeder = Feeder(log, builder, Definitions(log, builder, statements, set.ContainsKey))

    // The gain's entries are known only once every output is.
    let sets, others = List.partition (fun (statement: Statement) -> statement.IsSet) statements
    List.iter feeder.Feed (others @ sets)

    let last = source.Text.TrimEnd().Length

    match feeder.Build { Source = source; Start = last; End = last } with
    | NonNull design when log.IsClean -> design
    | _ -> log.Stop()
