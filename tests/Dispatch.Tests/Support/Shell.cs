using System.Diagnostics;

namespace Dispatch.Tests.Support;

/// <summary>Runs a script in bash, as a reader of the manual would.</summary>
internal static class Shell
{
    /// <summary>Gives the standard output, and fails the test unless every command succeeds.</summary>
    public static async Task<string> RunAsync(string folder, string script)
    {
        var start = new ProcessStartInfo("bash", ["-euo", "pipefail", "-c", script])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        CliFolder.RemoveOwnSettings(start);
        start.Environment["no_proxy"] = $"127.0.0.1,{Environment.GetEnvironmentVariable("no_proxy")}";
        using var shell = Process.Start(start)!;
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var ending = deadline.Token.Register(() => shell.Kill(entireProcessTree: true));
        var output = shell.StandardOutput.ReadToEndAsync();
        var errors = shell.StandardError.ReadToEndAsync();
        await shell.WaitForExitAsync();
        Assert.True(shell.ExitCode == 0, $"{script}\nended with {shell.ExitCode}: {await errors}{await output}");
        return await output;
    }
}
