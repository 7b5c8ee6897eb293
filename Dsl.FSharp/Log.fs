namespace Obsynth.Dsl

open System
open System.Collections.Generic
open Obsynth.Algebra
open Obsynth.Model

/// Collects errors, so that one run reports them all.
[<Sealed>]
type internal Log() =
    let most = 50
    let found = ResizeArray<Diagnostic>()
    let allowance = Allowance(float Limits.ConstantWork)

    // Small steps are free, so that only the file's size bounds their number.
    let spend (work: float) =
        if not (allowance.Spend(max 0.0 work)) then
            Limits.Require(infinity, int64 Limits.ConstantWork, "steps of arithmetic on long constants and conditions")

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
    member _.MeterArithmetic(operands: Expression array) : unit =
        for x in operands do
            if x.IsRational then
                spend (Allowance.CostOf(float x.Value.BitLength) - 2.0)

    /// Counts the parts of formulas that the engine is about to check. It encloses each irrational one in an interval.
    member _.MeterChecks(formulas: Expression array) : unit =
        let cost (part: Expression) = if part.IsConstant && not part.IsRational then 50.0 else 1.0

        for formula in formulas do
            let parts = Dictionary<Expression, float>()
            formula.Fold((fun part _ -> cost part), parts) |> ignore
            spend (Seq.sum parts.Values - 250.0)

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
