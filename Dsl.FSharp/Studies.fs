/// Sweeps a parameter, and prints results for people to read.
[<AutoOpen>]
module Obsynth.Dsl.Studies

open System
open System.Globalization
open Obsynth.Model
open Obsynth.Synthesis

/// The design in a file, once for each value of one of its parameters. All are checked before any is solved.
let vary (parameter: string) (values: float seq) (path: string) : (float * Design) list =
    let setting (value: float) = parameter + "=" + value.ToString("R", CultureInfo.InvariantCulture)
    [ for value in values -> value, ObsFile.Load(path, [ setting value ]) ]

/// Runs a job, such as <c>Synthesizer.Design</c>, on each of some labelled designs in turn.
let sweep (job: Design -> Result) (designs: ('Label * Design) seq) : ('Label * Result) list =
    [ for label, design in designs -> label, job design ]

let private share (value: Nullable<float>) =
    if value.HasValue then Obsynth.Simulation.Wording.Percent value.Value else "-"

let private gain (result: Result) =
    match result.Gain with
    | null -> "-"
    | chosen -> string chosen

let private aligned (rows: string list list) =
    let widths = rows |> List.transpose |> List.map (List.map String.length >> List.max)

    let line cells =
        List.map2 (fun (cell: string) width -> cell.PadRight(width + 2)) cells widths |> String.concat ""

    rows |> List.map (fun cells -> (line cells).TrimEnd()) |> String.concat Environment.NewLine

/// A row for each result, under a heading for the labels. A figure that was not obtained is a dash.
let table (heading: string) (results: ('Label * Result) seq) : string =
    aligned
        [ [ heading; "proved"; "simulated"; "ceiling"; "gain"; "warnings" ]
          for label, result in results do
              [ string (box label)
                share result.ProvedShare
                share result.SimulatedShare
                share result.Ceiling
                gain result
                result.Warnings |> Seq.map _.Code |> Seq.distinct |> String.concat ", " ] ]

/// One result in full: its gain, its figures, the proved set and the warnings.
let summary (result: Result) : string =
    aligned
        [ [ "system"; result.Design.Name ]
          [ "gain"; gain result ]
          [ "proved"; share result.ProvedShare ]
          [ "simulated"; share result.SimulatedShare ]
          [ "ceiling"; share result.Ceiling ]
          match result.ProvedSet with
          | null -> ()
          | conditions -> yield! conditions |> Seq.mapi (fun i text -> [ (if i = 0 then "proved set" else ""); text ])
          for warning in result.Warnings do
              [ "warning"; warning.Message ] ]
