/// The words of the language. The grammars in grammar/ are tested against these lists.
module internal Obsynth.Dsl.Vocabulary

open System
open Obsynth.Algebra

let sets: string array = [| "initial"; "error"; "transient"; "target"; "gain"; "envelope" |]

let keywords: string array =
    [| "system"; "param"; "let"; "state"; "input"; "disturbance"; "output"; yield! sets; "horizon"; "degree" |]

/// Each function, with its number of arguments.
let functions: Map<string, int * (Expression array -> Expression)> =
    let unary (f: Expression -> Expression) = 1, (fun (x: Expression array) -> f x[0])

    let saturate (x: Expression array) =
        if x[1].IsConstant && x[2].IsConstant then
            Obsynth.Model.Constant.IsPoint(x[1], x[2]) |> ignore

        Expression.Sat(x[0], x[1], x[2])

    Map
        [ "sin", unary Expression.Sin
          "cos", unary Expression.Cos
          "tan", unary Expression.Tan
          "atan", unary Expression.Atan
          "tanh", unary Expression.Tanh
          "exp", unary Expression.Exp
          "ln", unary Expression.Ln
          "log", unary Expression.Ln
          "log10", unary Expression.Log10
          "sqrt", unary Expression.Sqrt
          "abs", unary Expression.Abs
          "min", (2, (fun x -> Expression.Min(x[0], x[1])))
          "max", (2, (fun x -> Expression.Max(x[0], x[1])))
          "pow", (2, (fun x -> Expression.Pow(x[0], x[1])))
          "sat", (3, saturate) ]

let functionNames: string array = Seq.toArray functions.Keys

let lower (word: string) : string = word.ToLowerInvariant()

/// Insertions, deletions, changes and swaps of neighbours between two words.
let private distance (a: string) (b: string) =
    let d = Array2D.init (a.Length + 1) (b.Length + 1) max

    for i in 1 .. a.Length do
        for j in 1 .. b.Length do
            let change = d[i - 1, j - 1] + (if a[i - 1] = b[j - 1] then 0 else 1)
            d[i, j] <- min change (1 + min d[i - 1, j] d[i, j - 1])

            if i > 1 && j > 1 && a[i - 1] = b[j - 2] && a[i - 2] = b[j - 1] then
                d[i, j] <- min d[i, j] (d[i - 2, j - 2] + 1)

    d[a.Length, b.Length]

/// The candidate that a word is most likely a slip for. Only so many are tried, to bound the cost in a huge file.
let nearest (candidates: string seq) (word: string) : string option =
    let allowed = max 1 ((word.Length + 1) / 3)

    candidates
    |> Seq.filter (fun candidate -> word.Length <= 40 && Math.Abs(candidate.Length - word.Length) <= allowed)
    |> Seq.truncate 500
    |> Seq.map (fun candidate -> distance (lower candidate) (lower word), candidate)
    |> Seq.filter (fun (slips, candidate) -> slips <= allowed && slips < max word.Length candidate.Length)
    |> Seq.sortBy fst
    |> Seq.tryHead
    |> Option.map snd
