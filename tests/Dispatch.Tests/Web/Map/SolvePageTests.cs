using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using Dispatch.Tests.Pictures.Plots;
using static Microsoft.Playwright.Assertions;

namespace Dispatch.Tests.Web.Map;

[Collection(nameof(BrowserFixture))]
public class SolvePageTests(BrowserFixture browser)
{
    [Fact]
    public async Task A_dropped_file_is_drawn_while_it_is_solved_and_a_bad_one_is_explained()
    {
        await using var tab = await browser.OpenAsync("/?fleet=none#solve");
        await Expect(tab["#solve-problem option"]).Not.ToHaveCountAsync(1);
        await tab["#solve-seconds"].FillAsync("120");
        // As Notepad saves "Unicode".
        int[] bytes = [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(PlotTests.Berlin)];
        await tab["#solve-blank"]
            .EvaluateAsync(
                """
                (target, bytes) => {
                  const dataTransfer = new DataTransfer();
                  dataTransfer.items.add(new File([new Uint8Array(bytes)], 'berlin.json'));
                  target.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
                }
                """,
                bytes
            );
        await tab.Shows("#solve-facts", "Routes2");
        await tab.Shows("#solve-status", "Searching");
        await Expect(tab["#solve-plot"]).ToHaveJSPropertyAsync("naturalWidth", 1000);

        await tab.Press("Stop");
        await tab.Shows("#solve-status", "Stopped");
        Assert.Contains(XElement.Parse(await DownloadAsync(tab, "#download-plot")).Descendants(), element =>
            element is { Name.LocalName: "text", Value: PlotTests.Markup }
        );
        Assert.Equal(
            "piano",
            JsonElement.Parse(await DownloadAsync(tab, "#download-result")).GetProperty("unassigned")[0].GetString()
        );
        Assert.Empty(tab.Errors);

        await tab["#instance"]
            .SetInputFilesAsync(
                new Microsoft.Playwright.FilePayload
                {
                    Name = "notes.txt",
                    MimeType = "text/plain",
                    Buffer = "Dear diary"u8.ToArray(),
                }
            );
        await tab.Shows("#solve-error", "not an instance");
        await Expect(tab["#solve-plot"]).ToBeHiddenAsync();
    }

    private static async Task<string> DownloadAsync(Tab tab, string link)
    {
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab[link].ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }
}
