using System.Diagnostics;
using System.Text;

namespace Dispatch.Testing;

/// <summary>A server that can be killed and started again on the same data.</summary>
internal interface IServer
{
    Task StartAsync();

    Task KillAsync();
}

/// <summary>A program with all that it has printed, over all its runs.</summary>
internal sealed class ChildProcess(Func<Process> start) : IServer, IDisposable
{
    private readonly StringBuilder log = new();

    public Process? Process { get; private set; }

    public bool IsRunning => Process?.HasExited == false;

    public string Log
    {
        get
        {
            lock (log)
                return log.ToString();
        }
    }

    /// <summary>The user's own settings must not lead it to the user's own servers.</summary>
    public static ChildProcess Of(
        string program,
        IEnumerable<string> arguments,
        string folder,
        IReadOnlyDictionary<string, string> variables
    ) =>
        new(() =>
        {
            var start = new ProcessStartInfo(program, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                WorkingDirectory = folder,
            };
            var settings = start.Environment.Keys.Where(name =>
                name.Split('_')[0] is "DISPATCH" or "OTEL" or "RABBITMQ"
            );
            foreach (var name in settings.ToList())
                start.Environment.Remove(name);
            foreach (var (name, value) in variables)
                start.Environment[name] = value;
            return Process.Start(start)!;
        });

    public Task StartAsync()
    {
        Process = start();
        Process.OutputDataReceived += AppendToLog;
        Process.ErrorDataReceived += AppendToLog;
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
        return Task.CompletedTask;
    }

    public Task KillAsync() => Task.Run(Dispose);

    /// <summary>Such as TERM, STOP or CONT.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {Process!.Id}"]);
        kill.WaitForExit();
    }

    /// <summary>SIGKILL.</summary>
    public void Dispose()
    {
        Process?.Kill(entireProcessTree: true);
        Process?.WaitForExit();
    }

    private void AppendToLog(object sender, DataReceivedEventArgs line)
    {
        lock (log)
            log.Append(line.Data).Append(line.Data is null ? "" : "\n");
    }
}
