using System.Diagnostics;
using System.Runtime.InteropServices;
using CgFunctional.Cli;
using CgFunctional.Cli.Output;

using var cancellation = new CancellationTokenSource();
var terminal = new Terminal(Console.Out, Console.Error, !Console.IsErrorRedirected, cancellation.Token);
var sinceSignal = new Stopwatch();
using PosixSignalRegistration interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop),
    terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop),
    hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop),
    quit = PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Stop);
return Tool.Run(args, terminal);

// A signal lets the command save its work and report. A later one ends the process, but shells often send the first one twice.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = sinceSignal.ElapsedMilliseconds < 500;
    sinceSignal.Start();
    cancellation.Cancel();
    if (!terminal.IsListening)
        Environment.Exit(terminal.Complain("Interrupted.", ExitCode.Failure));
}
