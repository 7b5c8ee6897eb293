// Has F# Interactive show designs and results as people read them, and not as lists of properties.
module Obsynth.Printers

open Obsynth.Algebra
open Obsynth.Model

let private asText<'T> () = fsi.AddPrinter(fun (value: 'T) -> string (box value))

asText<Expression> ()
asText<Polynomial> ()
asText<Rational> ()
asText<Variable> ()
asText<Region> ()
asText<Gain> ()
fsi.AddPrinter(fun (design: Design) -> $"\n{design}")
fsi.AddPrinter(fun (result: Obsynth.Synthesis.Result) -> $"\n{Obsynth.Dsl.Studies.summary result}")
