// Designs an observer for a mass on a spring, without the parser. Give a folder to get the report and C code too:
//
//     dotnet run --project examples/csharp -- spring-report
using Obsynth.Checking;
using Obsynth.Model;
using Obsynth.Output;
using Obsynth.Synthesis;

var builder = new DesignBuilder("spring");
var (position, velocity) = (builder.State("position"), builder.State("velocity"));
var force = builder.Input("force", -1, 1);
builder.Rate(position, velocity);
builder.Rate(velocity, force - 4 * position - 0.4 * velocity);
builder.Output("y", position);
builder.Initial.Ball(1);
builder.Error.Ball(1);
builder.Target.Ball(0.05);
builder.Gains.Ball(8);
builder.Horizon = 1;
var design = builder.Build();

// An unwritable folder should show before the work, not after it.
var folder = args is [var path] ? new OutputFolder(path) : null;

// Ctrl-C ends the job early, and it then returns the best result so far.
using var stop = new CancellationTokenSource();
Console.CancelKeyPress += (_, key) =>
{
    key.Cancel = true;
    stop.Cancel();
};
var progress = new Progress<JobProgress>(step => Console.Error.Write($"\r{step.Stage,-30}{step.Fraction,6:P0}"));

var result = Synthesizer.Design(design, new Settings { TimeLimit = TimeSpan.FromMinutes(2) }, progress, stop.Token);
Console.Error.WriteLine();
Console.WriteLine(result);
foreach (var warning in result.Warnings)
{
    Console.WriteLine($"{warning.Code}: {warning.Message}");
}

if (result is not { Gain: { } gain, Certificate: { } certificate })
{
    return 1;
}

Console.WriteLine($"The certificate is valid: {Checker.Check(design, certificate).Valid}");
if (folder is not null)
{
    Report.Save(result, folder);
    folder.Write(ObserverCode.Generate(design, gain, CodeLanguage.C));
}

return 0;
