namespace Obsynth.Dsl

open System
open System.IO
open System.Runtime.InteropServices
open Obsynth.Algebra
open Obsynth.Model

/// <summary>Reads the .obs language.</summary>
/// <remarks>Every method throws <see cref="ObsFileException"/> for bad input, with all the errors in it.</remarks>
[<AbstractClass; Sealed>]
type ObsFile =
    static member private Read(file: string, name: string, text: string, set: string seq | null) : Design =
        Encodings.requireSize file text.Length
        Elaboration.design (Source(file, text)) name (defaultIfNull Seq.empty set)

    /// Reads a piece of the language in which every name is a variable.
    static member private Fragment(text: string, parser, make: Formulas.Scope -> 'Syntax -> 'T option) : 'T =
        Encodings.requireSize "text" text.Length
        let log = Log()

        let scope: Formulas.Scope =
            { Log = log
              IsDeclared = fun _ -> false
              Resolve = fun name -> Some(Expression.op_Implicit (Variable name.Value)) }

        SyntaxErrors.parse log parser (Elaboration.whole (Source("text", text)))
        |> Option.bind (make scope)
        |> Option.defaultWith log.Stop

    /// <summary>Reads a design from a file.</summary>
    /// <param name="path">The file, or <c>-</c> for standard input.</param>
    /// <param name="set">New values for parameters, each as <c>NAME=VALUE</c>.</param>
    static member Load(path: string, [<Optional>] set: string seq | null) : Design =
        if path = "-" then
            use input = Console.OpenStandardInput()
            ObsFile.Read("<stdin>", "design", Encodings.read "<stdin>" input, set)
        else
            ObsFile.Read(path, nonNull (Path.GetFileNameWithoutExtension path), Encodings.load path, set)

    /// <summary>Reads a design from text.</summary>
    /// <param name="text">The statements.</param>
    /// <param name="set">New values for parameters, each as <c>NAME=VALUE</c>.</param>
    /// <param name="name">What messages call the text, and the system's name unless it states one.</param>
    static member Parse
        (text: string, [<Optional>] set: string seq | null, [<Optional; DefaultParameterValue("design")>] name: string)
        : Design =
        ObsFile.Read(name, name, text, set)

    /// Reads one expression, such as a result's w. Every name but pi is a variable.
    static member ParseExpression(text: string) : Expression = ObsFile.Fragment(text, Parser.formula, Formulas.evaluate)

    /// Reads one inequality, such as those of a proved set. Every name but pi is a variable.
    static member ParseCondition(text: string) : Condition = ObsFile.Fragment(text, Parser.condition, Sets.single)
