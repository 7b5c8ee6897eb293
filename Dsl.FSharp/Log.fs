namespace Obsynth.Dsl

open System
open Obsynth.Algebra
open Obsynth.Model

/// Collects errors, so that one run reports them all.
[<Sealed>]
type internal Log() =
    let most = 50
    let found = ResizeArray<Diagnostic>()
    let allowance = Allowance(float Limits.ConstantWork)

    member _.IsClean: bool = found.Count = 0

    member _.Stop() : 'T = raise (ObsFileException(found |> Seq.sortBy (fun d -> d.Line, d.Column) |> Seq.toArray))

    member this.Error(place: Place, message: string, hint: string | null) : unit =
        let length = place.Code.TrimEnd().Length
        found.Add(place.Source.Diagnose(place.Start, length, message, hint))

        if found.Count = most then
            let last = { place with Start = place.End }
            found.Add(last.Source.Diagnose(last.Start, 0, $"stopped after {most} errors", "is this a .obs file?"))
            this.Stop()

    /// Counts the arithmetic on long constants, which a short name can stand for any number of times.
    member _.Meter(operands: Expression array) : unit =
        let extra (x: Expression) = if x.IsRational then Allowance.CostOf(float x.Value.BitLength) - 2.0 else 0.0

        if not (allowance.Spend(operands |> Array.sumBy (extra >> max 0.0))) then
            Limits.Require(infinity, int64 Limits.ConstantWork, "steps of arithmetic on long constants")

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
        | :? UndefinedException as fault ->
            let refusal = Constant.Undefined fault
            fail refusal.Message refusal.Hint
        | :? LimitException as limit ->
            this.Error(place, limit.Message, "make this smaller or simpler")
            this.Stop()
