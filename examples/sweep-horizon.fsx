// How much does more time buy? Builds a damped pendulum in F#, and designs its observer for several deadlines.
// Run it with: dotnet fsi examples/sweep-horizon.fsx
#load "obsynth.fsx"

open Obsynth.Dsl
open Obsynth.Synthesis

let angle, speed, torque = symbol "angle", symbol "speed", symbol "torque"

let pendulum (deadline: float) =
    system "pendulum" {
        input torque (-1.0, 1.0)
        rate angle speed
        rate speed (-9.81 * sin angle - 0.1 * speed + torque)
        output "y" angle

        initial [ angle |> within (-3.0, 3.0); speed |> within (-2.0, 2.0) ]
        error [ errorOf angle |> within (-1.0, 1.0); errorOf speed |> within (-4.0, 4.0) ]
        target [ ball 0.1 ]
        gain [ gainOf angle |> within (0.0, 15.0); gainOf speed |> within (0.0, 40.0) ]
        horizon deadline
    }

// Without proofs, a sweep is quick. Prove the design that you settle on.
let quick = Settings(Prove = false)

[ for deadline in [ 0.5; 0.75; 1.0 ] -> deadline, pendulum deadline ]
|> sweep (fun design -> Synthesizer.Design(design, quick))
|> table "horizon"
|> printfn "%s"
