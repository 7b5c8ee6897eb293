/// From a file's bytes to its text.
module internal Obsynth.Dsl.Encodings

open System
open System.IO
open System.Text
open Obsynth.Algebra

let refuse (file: string) (message: string) (hint: string | null) : 'T =
    raise (ObsFileException [| Diagnostic(file, 0, 0, 0, message, hint, "") |])

let requireSize (file: string) (size: int) : unit =
    if size > Limits.FileBytes then
        refuse file $"the limit on the size of a file is {Limits.FileBytes} bytes" "a design is a short text file"

/// Line by line, since an editor may have added a line in a legacy encoding to a file in UTF-8.
let private narrow (bytes: byte array) =
    let legacy = CodePagesEncodingProvider.Instance.GetEncoding 1252 |> nonNull
    let text = StringBuilder()
    let mutable start = 0

    while start < bytes.Length do
        let rest = ReadOnlySpan(bytes, start, bytes.Length - start)
        let ending = rest.IndexOfAny('\n'B, '\r'B)
        let line = if ending < 0 then rest else rest.Slice(0, ending + 1)
        let encoding = if Unicode.Utf8.IsValid line then Encoding.UTF8 else legacy
        text.Append(encoding.GetString line) |> ignore
        start <- start + line.Length

    text.ToString()

let private decode (bytes: byte array) =
    let marked: Encoding list =
        [ Encoding.UTF32; UTF32Encoding(true, true); Encoding.Unicode; Encoding.BigEndianUnicode ]

    // Without a mark, UTF-16 shows in the zero half of each ASCII character.
    let mostlyZero parity =
        let zeros = seq { parity..2 .. bytes.Length - 1 } |> Seq.filter (fun i -> bytes[i] = 0uy)
        4 * Seq.length zeros > bytes.Length

    match marked |> List.tryFind (fun encoding -> ReadOnlySpan(bytes).StartsWith encoding.Preamble) with
    | Some encoding -> encoding.GetString bytes
    | None when mostlyZero 1 -> Encoding.Unicode.GetString bytes
    | None when mostlyZero 0 -> Encoding.BigEndianUnicode.GetString bytes
    | None -> narrow bytes

let read (file: string) (stream: Stream) : string =
    let buffer = Array.zeroCreate<byte> (Limits.FileBytes + 1)
    let size = stream.ReadAtLeast(Span buffer, buffer.Length, throwOnEndOfStream = false)
    requireSize file size

    // Old editors end a file with Ctrl-Z.
    let text = (decode buffer[.. size - 1]).TrimEnd '\026'
    let controls = text |> String.filter (fun c -> c < ' ' && c <> '\027' && not (Char.IsWhiteSpace c))

    if controls.Contains '\000' || controls.Length > 2 + text.Length / 50 then
        refuse file "the file is binary, not text" "save the design as plain text"

    text

let load (path: string) : string =
    try
        if Directory.Exists path then
            refuse path "this is a folder, not a file" "name the .obs file in it"

        use stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
        read path stream
    with
    | :? FileNotFoundException
    | :? DirectoryNotFoundException
    | :? ArgumentException ->
        [ ".obs"; ".txt" ]
        |> List.tryFind (fun ending -> File.Exists(path + ending))
        |> Option.map (fun ending -> $"did you mean {path}{ending}?")
        |> Option.defaultValue "check the path, and quote it if it has spaces"
        |> refuse path "the file does not exist"
    | :? UnauthorizedAccessException -> refuse path "the file cannot be read" "check its permissions"
    | :? IOException as failure -> refuse path $"the file cannot be read: {failure.Message}" null
