using System.ComponentModel;
using System.Diagnostics;

namespace Dispatch.Cli.Demo;

/// <summary>Opens a page in the user's web browser.</summary>
internal static class Browser
{
    /// <summary>
    /// Runs $0 on $1 in the background, and fails at once if there is no such program. Its output is dropped, since
    /// it would tear the terminal's live view.
    /// </summary>
    private const string LaunchScript = """command -v "$0" >/dev/null && { "$0" "$1" </dev/null >/dev/null 2>&1 & }""";

    private static readonly TimeSpan LaunchTimeout = TimeSpan.FromSeconds(5);

    /// <summary>False where nobody is at a desktop to see it: in a pipe, over SSH, or with no display.</summary>
    public static bool TryOpen(Uri address)
    {
        var chosenBrowser = Variable("BROWSER");
        if (Console.IsErrorRedirected || (chosenBrowser is null && !HasDesktop()))
            return false;

        try
        {
            return OperatingSystem.IsWindows() ? OpenOnWindows(address) : OpenOnUnix(address, chosenBrowser);
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    private static bool HasDesktop() =>
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()
            ? Variable("SSH_CONNECTION") is null
            : (Variable("DISPLAY") ?? Variable("WAYLAND_DISPLAY")) is not null;

    private static bool OpenOnWindows(Uri address)
    {
        Process.Start(new ProcessStartInfo(address.AbsoluteUri) { UseShellExecute = true })?.Dispose();
        return true;
    }

    private static bool OpenOnUnix(Uri address, string? chosenBrowser)
    {
        var program = chosenBrowser ?? (OperatingSystem.IsMacOS() ? "open" : "xdg-open");
        using var shell = Process.Start("sh", ["-c", LaunchScript, program, address.AbsoluteUri]);
        return shell.WaitForExit(LaunchTimeout) && shell.ExitCode == 0;
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
