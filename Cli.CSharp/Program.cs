using Obsynth.Cli;

using var terminal = Terminal.OfProcess();
return (int)Tool.Run(args, terminal);
