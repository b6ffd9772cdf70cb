using System.Diagnostics;

namespace Dispatch.Tests;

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
        // The tester's own settings must not lead a test to the tester's own servers.
        foreach (
            var name in start
                .Environment.Keys.Where(name => name.StartsWith("DISPATCH_", StringComparison.Ordinal))
                .ToList()
        )
            start.Environment.Remove(name);
        start.Environment["no_proxy"] = $"127.0.0.1,{Environment.GetEnvironmentVariable("no_proxy")}";
        using var shell = Process.Start(start)!;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var ending = patience.Token.Register(() => shell.Kill(entireProcessTree: true));
        var output = shell.StandardOutput.ReadToEndAsync();
        var errors = shell.StandardError.ReadToEndAsync();
        await shell.WaitForExitAsync();
        Assert.True(shell.ExitCode == 0, $"{script}\nended with {shell.ExitCode}: {await errors}{await output}");
        return await output;
    }
}
