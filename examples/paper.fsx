// Repeats section V of Mohan, Liu and Vasudevan, "Synthesizing the Optimal Luenberger-type Observer for Nonlinear
// Systems": solves the programme for both examples, and compares its gain with others by simulation.
// Run it with: dotnet fsi examples/paper.fsx [DEGREE [FOLDER]]
// The paper's degree is 6. With a folder, each example's report is written there, with the paper's figures.
#load "obsynth.fsx"

open System.IO
open Obsynth.Dsl
open Obsynth.Model
open Obsynth.Output
open Obsynth.Synthesis

let degree = fsi.CommandLineArgs |> Array.tryItem 1 |> Option.map int |> Option.defaultValue 6
let folder = fsi.CommandLineArgs |> Array.tryItem 2

// The initial errors at which the paper shows slices of {w >= 1}.
let figures = ReportSettings(Slices = [| [| 0.2; 0.2 |]; [| 0.2; -0.2 |] |])

for name, arbitrary in [ "paper-linear", [ 2.0; 0.0 ]; "paper-nonlinear", [ 6.0; 2.0 ] ] do
    let design = ObsFile.Load(Path.Join(__SOURCE_DIRECTORY__, $"{name}.obs")).WithDegree degree
    let out = folder |> Option.map (fun parent -> OutputFolder(Path.Join(parent, name)))
    let best = Synthesizer.Design(design, Settings(Prove = false))

    match best.Outer with
    | outer when isNull outer || isNull outer.Gain -> failwith (summary best)
    | outer ->
        printfn $"{name}, degree {outer.Degree}: the optimum is %.6f{outer.Objective.Value}"

        [ "from the paper's method", Synthesizer.Evaluate(design, outer.Gain)
          "best by simulation", best
          "arbitrary", Synthesizer.Evaluate(design, Gain(design.Plant, arbitrary)) ]
        |> table "choice"
        |> printfn "%s\n"

    out |> Option.iter (fun out -> printfn $"wrote {Report.Save(best, out, figures)[0]}\n")
