namespace Obsynth.Dsl

open System.Collections.Generic
open Obsynth.Algebra
open Obsynth.Model
open Obsynth.Dsl.Syntax

/// The names that a design declares, and their values. They may be used before the line that declares them.
[<Sealed>]
type internal Definitions(log: Log, builder: DesignBuilder, statements: Statement list, overridden: string -> bool) =
    let declared = Dictionary<string, Name * Statement>()
    let values = Dictionary<string, Expression option>()

    // Names whose fault has been reported: each further use would only repeat it.
    let excused = HashSet<string>()

    let declare (name: Name) (statement: Statement) =
        match declared.TryGetValue name.Value with
        | true, (first, _) ->
            log.Error(
                name.Place,
                $"{name.Value} is declared twice",
                $"rename this, or the one on line {first.Place.Line}"
            )
        | _ when log.Try(name.Place, (fun () -> Names.Require name.Value)).IsSome ->
            declared[name.Value] <- (name, statement)
        | _ -> excused.Add name.Value |> ignore

    let refuse (name: Name) (message: string) (hint: string) =
        if excused.Add name.Value then
            log.Error(name.Place, message, hint)

        None

    let unknown (name: Name) (candidates: string seq) =
        let word = name.Value
        let isProduct i = declared.ContainsKey word[.. i - 1] && declared.ContainsKey word[i..]

        match Seq.tryFind isProduct (seq { 1 .. min word.Length Limits.NameLength - 1 }) with
        | _ when word = "e" -> "write exp(x) for a power of e, or e.x for the error of the state x"
        | _ when List.contains (Vocabulary.lower word) [ "inf"; "infinity"; "nan" ] ->
            "every number must be finite; leave out a bound that does not apply"
        | _ when word[0] = 'e' && declared.ContainsKey(word[1..].TrimStart '_') ->
            $"did you mean e.{word[1..].TrimStart '_'}, the error of that state?"
        | _ when Vocabulary.functions.ContainsKey(Vocabulary.lower word) -> $"a function needs brackets: {word}(x)"
        | Some i -> $"did you mean {word[.. i - 1]}*{word[i..]}?"
        | None ->
            match Vocabulary.nearest candidates word with
            | Some meant -> $"did you mean {meant}?"
            | None -> "declare it with state, param, input, disturbance or let"
        |> refuse name $"unknown name '{word}'"

    let declaredAs (isKind: Statement -> bool) =
        declared.Values |> Seq.filter (snd >> isKind) |> Seq.map (fun (name, _) -> name.Value)

    let is (isKind: Statement -> bool) (name: string) = declared.ContainsKey name && isKind (snd declared[name])

    let outputs = lazy (declaredAs _.IsOutput |> Seq.truncate (Limits.Outputs + 1) |> List.ofSeq)

    let gainOf (state: string) (output: string) =
        Plant.GainOf(Variable state, (if outputs.Value.Length = 1 then null else output))

    let dotted (name: Name) : Variable option =
        match List.ofArray (name.Value.Split '.'), outputs.Value with
        | [ "e"; x ], _ when is _.IsState x -> Some(Plant.ErrorOf(Variable x))
        | [ "L"; x ], [ y ] when is _.IsState x -> Some(gainOf x y)
        | [ "L"; x; y ], _ when is _.IsState x && is _.IsOutput y -> Some(gainOf x y)
        | parts, _ when List.exists excused.Contains parts.Tail -> None
        | "L" :: _, [] -> None
        | [ "L"; x ], all when is _.IsState x ->
            let entries = all |> List.map (gainOf x >> string) |> String.concat " or "
            refuse name $"{name.Value} does not say which output it is for" $"write {entries}"
        | _, all ->
            let states = declaredAs _.IsState |> List.ofSeq

            let known =
                [ for x in states -> $"e.{x}"
                  for x in states do
                      for y in all -> (gainOf x y).Name ]

            match Vocabulary.nearest known name.Value with
            | Some meant -> $"did you mean {meant}?"
            | None -> "write e.STATE or L.STATE.OUTPUT; the states are " + String.concat ", " states
            |> refuse name $"unknown name '{name.Value}'"

    let resolve (name: Name) : Expression option =
        match values.TryGetValue name.Value with
        | true, value -> value
        | _ when excused.Contains name.Value -> None
        | _ when name.Value = "t" -> Some DesignBuilder.Time
        | _ when name.Value.Contains '.' -> dotted name |> Option.map Expression.op_Implicit
        | _ when is _.IsOutput name.Value ->
            refuse name $"the output {name.Value} cannot be used in a formula" "name its formula with let, and use that"
        | _ -> unknown name (Seq.append declared.Keys [ "pi"; "t" ])

    let scope: Formulas.Scope = { Log = log; IsDeclared = declared.ContainsKey; Resolve = resolve }

    let formulasOf statement =
        match statement with
        | Param(_, value)
        | Let(_, value) -> [ value ]
        | Signal(_, _, lo, hi) -> [ lo; hi ]
        | _ -> []

    let define (name: Name) (statement: Statement) =
        let parts = formulasOf statement

        let place =
            if parts.IsEmpty then
                name.Place
            else
                { parts.Head.Place with End = (List.last parts).Place.End }

        let make (x: Expression array) =
            match statement with
            | Param _ -> builder.Parameter(name.Value, x[0], overridden name.Value)
            | Signal(kind, _, _, _) -> builder.Signal(name.Value, kind, x[0], x[1])
            | _ -> builder.State name.Value

        values[name.Value] <-
            match statement with
            | Let(_, value) -> Formulas.evaluate scope value
            | _ -> Formulas.submit scope place parts make

    /// Defines a name after those that it uses. The stack is explicit, since a chain can be as long as the file.
    let defineInOrder (root: string) =
        let path = Stack<string * Name list>()
        let onPath = HashSet<string>()

        let enter name =
            if declared.ContainsKey name && not (values.ContainsKey name) && not (is _.IsOutput name) then
                onPath.Add name |> ignore
                path.Push(name, formulasOf (snd declared[name]) |> List.collect references)

        enter root

        while path.Count > 0 do
            match path.Pop() with
            | name, [] ->
                define <|| declared[name]
                onPath.Remove name |> ignore
            | name, used :: rest ->
                path.Push(name, rest)

                if not (onPath.Contains used.Value) then
                    enter used.Value
                elif values.TryAdd(used.Value, None) then
                    let between = path |> Seq.map fst |> Seq.takeWhile ((<>) used.Value) |> Seq.rev
                    let circle = String.concat " -> " [ used.Value; yield! between; used.Value ]
                    log.Error(used.Place, $"the definition of {used.Value} is circular: {circle}", "break the circle")

    do
        for statement in statements do
            match statement with
            | Param(name, _)
            | Let(name, _)
            | State name
            | Signal(_, name, _, _)
            | Output(name, _) -> declare name statement
            | Broken(_, names) -> excused.UnionWith names
            | _ -> ()

        // States and signals keep the order of the file, whatever uses them first.
        for isKind in [ (fun (s: Statement) -> s.IsState); _.IsParam; _.IsSignal; _.IsLet ] do
            declaredAs isKind |> Seq.iter defineInOrder

    member _.Scope: Formulas.Scope = scope

    /// Whether this is the declaration of its name that counts.
    member _.Declares(name: Name) : bool =
        declared.ContainsKey name.Value && (fst declared[name.Value]).Place = name.Place

    member _.PlaceOf(name: string) : Place = (fst declared[name]).Place

    /// The state that a rate is for.
    member _.State(name: Name) : Expression option =
        if is _.IsState name.Value then
            values[name.Value]
        else
            match Vocabulary.nearest (declaredAs _.IsState) name.Value with
            | Some meant -> $"did you mean {meant}? Otherwise add {name.Value} to the state statement"
            | None -> $"add {name.Value} to the state statement"
            |> refuse name $"{name.Value} has a rate, but is not a state"
