// Makes Obsynth available to a script, with   #load "obsynth.fsx"
// Build this checkout first: dotnet build -c Release. With the packages installed, use   #r "nuget: Obsynth.Dsl"
#nowarn "211" // Only one of the two folders need exist.
#I "../Cli.CSharp/bin/Release/net10.0"
#I "../Cli.CSharp/bin/Debug/net10.0"
#r "Obsynth.Engine.dll"
#r "Obsynth.Dsl.dll"
#r "Obsynth.Output.dll"
#load "../Dsl.FSharp/Obsynth.Dsl.fsx"
