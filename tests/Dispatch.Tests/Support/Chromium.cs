using Microsoft.Playwright;

namespace Dispatch.Tests.Support;

/// <summary>
/// The system's own Chromium, with no window: the one that DISPATCH_CHROMIUM names, or else the first on the PATH.
/// </summary>
internal static class Chromium
{
    private static readonly string[] Programs = ["chromium", "chromium-browser", "google-chrome"];

    public static Task<IBrowser> LaunchAsync(IPlaywright playwright) =>
        playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Environment.GetEnvironmentVariable("DISPATCH_CHROMIUM") is { Length: > 0 } named
                    ? named
                    : OnPath(),
                // It can reach nothing but loopback, and draws without imitating a graphics card.
                Args =
                [
                    "--no-proxy-server",
                    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                    "--disable-gpu",
                ],
            }
        );

    private static string OnPath() =>
        Programs
            .SelectMany(program =>
                (Environment.GetEnvironmentVariable("PATH") ?? "")
                    .Split(Path.PathSeparator)
                    .Select(folder => Path.Combine(folder, program))
            )
            .FirstOrDefault(File.Exists)
        ?? throw new FileNotFoundException(
            "Chromium is not on the PATH. Install it, as tests/run does, or name it in DISPATCH_CHROMIUM."
        );
}
