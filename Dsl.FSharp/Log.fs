namespace Obsynth.Dsl

open System
open Obsynth.Algebra
open Obsynth.Model

/// Collects errors, so that one run reports them all.
[<Sealed>]
type internal Log() =
    let most = 50
    let found = ResizeArray<Diagnostic>()

    member _.IsClean: bool = found.Count = 0

    member _.Stop() : 'T = raise (ObsFileException(found |> Seq.sortBy (fun d -> d.Line, d.Column) |> Seq.toArray))

    member this.Error(place: Place, message: string, hint: string | null) : unit =
        let length = place.Code.TrimEnd().Length
        found.Add(place.Source.Diagnose(place.Start, length, message, hint))

        if found.Count = most then
            let last = { place with Start = place.End }
            found.Add(last.Source.Diagnose(last.Start, 0, $"stopped after {most} errors", "is this a .obs file?"))
            this.Stop()

    /// Runs a step of the engine, and logs its complaint at a place. A limit ends the run, to bound its cost.
    member this.Try(place: Place, step: unit -> 'T) : 'T option =
        let fail message hint =
            this.Error(place, message, hint)
            None

        try
            Some(step ())
        with
        | :? DesignException as fault when not (fault :? ObsFileException) -> fail fault.Message fault.Hint
        | :? DivideByZeroException -> fail "division by zero" "check the denominator, and the parameters in it"
        | :? UndefinedException as fault -> fail $"a constant has no value: {fault.Message}" null
        | :? LimitException as limit ->
            this.Error(place, limit.Message, "make this smaller or simpler")
            this.Stop()
