using System.CommandLine;
using Dispatch.Cli;
using Dispatch.Contracts;
using Dispatch.Worker;

var root = new RootCommand(
    "Dispatch plans and re-plans vehicle routes as orders, traffic and drivers' reports come in."
)
{
    new DemoCommand(),
    new WorkerCommand(),
    new SendCommand(),
    new ExportCommand(),
    new ReplayCommand(),
    new ScenarioCommand(),
    new SolveCommand(),
    new RequestCommand(),
    new VerifyCommand(),
    new AlgorithmsCommand(),
};
var parsed = root.Parse(args, Flags.Parsing);
try
{
    if (parsed.Errors.Count == 0)
        return await parsed.InvokeAsync(
            new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(20),
            }
        );
    foreach (var error in parsed.Errors)
        Console.Error.WriteLine($"dispatch: {Names.Printable(error.Message)}");
    Console.Error.WriteLine(
        $"See 'dispatch {(parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ")}--help'."
    );
    return ExitStatus.BadInput;
}
catch (InputException bad)
{
    foreach (var error in bad.Errors)
        Console.Error.WriteLine($"dispatch: {error}");
    return ExitStatus.BadInput;
}
catch (Exception error) when (error is UnreachableException or Dispatch.Routing.RoadServerException or TimeoutException)
{
    Console.Error.WriteLine($"dispatch: {Names.Printable(error.Message)}");
    return ExitStatus.Unreachable;
}
catch (OperationCanceledException)
{
    return ExitStatus.Interrupted;
}

// ASP.NET's source generator would otherwise make this class public.
internal sealed partial class Program;
