/// The marks that word processors, papers and other languages use in place of plain ones.
module internal Obsynth.Dsl.Typography

open System
open System.Globalization
open System.Text
open System.Text.RegularExpressions

/// For each accent, pairs of a letter and its accented form. String.Normalize needs ICU, which the tool does without.
let private accents =
    [ '\u0300', "AÀEÈIÌOÒUÙaàeèiìoòuù"
      '\u0301', "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźΑΆΕΈΗΉΙΊΟΌΥΎΩΏαάεέηήιίοόυύωώ"
      '\u0302', "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷ"
      '\u0303', "AÃNÑOÕaãnñoõIĨiĩUŨuũ"
      '\u0304', "AĀaāEĒeēIĪiīOŌoōUŪuū"
      '\u0306', "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭийИЙ"
      '\u0307', "CĊcċEĖeėGĠgġIİZŻzż"
      '\u0308', "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋеёЕЁ"
      '\u030A', "AÅaåUŮuů"
      '\u030B', "OŐoőUŰuű"
      '\u030C', "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž"
      '\u0327', "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ"
      '\u0328', "AĄaąEĘeęIĮiįUŲuų" ]

let private composed =
    dict
        [ for accent, pairs in accents do
              for i in 0..2 .. pairs.Length - 1 -> (pairs[i], accent), pairs[i + 1] ]

let private terminalColour = Regex @"\e\[[0-9;]*m"

/// Unifies line endings and accents, drops what is invisible, and turns mathematical italics into letters.
let visible (text: string) : string =
    let result = StringBuilder text.Length

    for rune in terminalColour.Replace(text, "").ReplaceLineEndings("\n").EnumerateRunes() do
        let last = result.Length - 1

        match rune.Value with
        | code when code < 128 -> result.Append(char code)
        | code when code >= 0x1D400 && code <= 0x1D6A3 ->
            let letter = (code - 0x1D400) % 52
            result.Append(char (if letter < 26 then 65 + letter else 71 + letter))
        | _ when Rune.GetUnicodeCategory rune = UnicodeCategory.Format -> result
        | code when rune.IsBmp && last >= 0 && composed.ContainsKey((result[last], char code)) ->
            result.Replace(result[last], composed[result[last], char code], last, 1)
        | _ -> result.Append(rune.ToString())
        |> ignore

    result.ToString()

let plain (c: char) : char =
    match c with
    | '\n' -> c
    | _ when Char.IsWhiteSpace c -> ' '
    | _ when c < '\128' -> c
    | '−'
    | '–'
    | '—'
    | '‐'
    | '‑'
    | '‒' -> '-'
    | '×'
    | '·'
    | '⋅'
    | '∙'
    | '•'
    | '∗' -> '*'
    | '÷'
    | '∕'
    | '⁄' -> '/'
    | '′'
    | '’'
    | '‘'
    | '´'
    | 'ʹ'
    | 'ʼ' -> '\''
    | 'ˆ' -> '^'
    | '⩽'
    | '≦' -> '≤'
    | '⩾'
    | '≧' -> '≥'
    | '∊' -> '∈'
    | 'ℎ' -> 'h'
    // The micro and ohm signs look like Greek letters, and keyboards give either.
    | '\u00B5' -> '\u03BC'
    | '\u2126' -> '\u03A9'
    | _ when c >= '！' && c <= '～' -> char (int c - int '！' + int '!')
    | _ -> c

/// A comment, or MATLAB's "..." with the line break that it hides. The % of a percentage is left to be refused.
let ignored: Regex = Regex(@"(#|//|(?<![0-9])%|%(?! *([*,;)\]#]|$))).*|\.\.\..*\n?", RegexOptions.Multiline)
