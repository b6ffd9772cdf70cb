using System.Globalization;
using System.Text;
using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Dispatch.Tests.Web.Map;

[Collection(nameof(BrowserFixture))]
public class TablePageTests(BrowserFixture browser)
{
    private const string Customer = "=<b>Müller</b>";

    /// <summary>The scale bar is in the lower half.</summary>
    private const string HasDrawnStreets = """
        () => {
          const canvas = document.getElementById('solve-backdrop');
          return canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height / 2).data.some(Boolean);
        }
        """;

    private static readonly string Day = $"{DateTime.UtcNow.AddDays(2):yyyy-MM-dd}";

    public static TheoryData<Ground> Grounds => [Ground.Streets, Ground.Tiles];

    [Theory, MemberData(nameof(Grounds))]
    public async Task A_messy_workbook_becomes_routes_for_three_vans_printed_sheets_and_a_live_fleet(Ground ground)
    {
        var options = new BrowserNewPageOptions { TimezoneId = "Europe/Berlin" };
        await using var tab = await browser.OpenAsync(ground, "/?fleet=none#solve", options);
        await ChooseAsync(tab, "Monday’s round.xlsx", MessyWorkbook());

        await tab.Shows("#solve-error", "Say which they are under “Columns”");
        await ReadAsAsync(tab, "Up the map", "lat");
        await ReadAsAsync(tab, "Across", "lon");
        await tab.Shows("#solve-error", "fill in “Depot”");
        await FillAsync(tab, ("depot", CellsAt(0)), ("vehicles", "3"), ("capacity-weight", "1,200"), ("date", Day));
        await Expect(tab["[name=capacity-weight]:invalid"]).ToBeVisibleAsync();
        await FillAsync(tab, ("capacity-weight", "700"));
        await FillAsync(tab, ("from", "08:00"), ("to", "17:00"), ("service", "5"), ("seconds", "0.3"));
        await tab.Press("Plan routes");

        await Expect(tab[".sheet"]).ToHaveCountAsync(3);
        await WaitForGroundAsync(tab, ground);
        await tab.Shows("#solve-reasons", "pianoIts weight is 900 kg, and the largest vehicle holds 700 kg");
        await tab.Shows("#solve-notes", "Row 26 ('Total') is no order");
        await tab.Shows(".sheet:first-child > p", $"{Day} (Europe/Berlin) · leaves 08:");
        await tab.Shows(".sheet tr:has(b:text-is('A-1'))", $"Recipient: {Customer}");
        await tab.Shows(".sheet tr:has(b:text-is('A-1'))", "09:00–12:00100 kg");

        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab["#download-stops"].ClickAsync());
        var stopList = await File.ReadAllLinesAsync(await download.PathAsync());
        Assert.Equal(1 + 3 * 2 + 21, stopList.Length);
        Assert.Matches($",A-1,.*,{Day} (09|1[012]):.*,'{Customer}$", stopList.Single(row => row.Contains(",A-1,")));

        await tab.Page.ReloadAsync();
        await Expect(tab[".sheet"]).ToHaveCountAsync(3);
        await Expect(tab["[name=capacity-weight]"]).ToHaveValueAsync("700");
        Assert.Contains("/Count 3", Encoding.Latin1.GetString(await tab.Page.PdfAsync()));
        await tab.Page.EvaluateAsync("() => { window.print = () => {}; }");
        await tab.Press("Print the sheet of Van 2");
        Assert.Contains("/Count 1", Encoding.Latin1.GetString(await tab.Page.PdfAsync()));

        var sheets = await OrdersOnSheetsAsync(tab);
        await StartFleetAsync(tab);
        await tab.Shows("#attention", "piano");
        var plan = await browser.WorkerOf(ground).PlanAsync("Monday-s-round", live => OrdersIn(live).Length == 3);
        Assert.Equal(sheets, OrdersIn(plan));
        Assert.Equal(["van-1", "van-2", "van-3"], plan.Routes!.Select(route => route.Vehicle));
        Assert.Empty(tab.Errors);

        await tab["#to-solve"].ClickAsync();
        await StartFleetAsync(tab);
        await tab.Shows("#fleet-error", "Choose another name");
    }

    [Fact]
    public async Task On_a_phone_the_map_of_the_routes_tells_of_a_van_and_of_a_stop()
    {
        await using var tab = await browser.OpenAsync("/?fleet=none#solve");
        await tab.Page.SetViewportSizeAsync(390, 844);
        // The middle of the map is at b, which is due after a and before c.
        var table = """
            id,lat,lon,window
            depot,52.5,13.38,
            a,52.5,13.39,08:00-08:30
            b,52.5,13.4,09:00-09:30
            c,52.5,13.42,10:00-10:30
            """;
        await ChooseAsync(tab, "line.csv", Encoding.UTF8.GetBytes(table));
        await FillAsync(tab, ("vehicles", "1"), ("date", Day), ("seconds", "0.1"));
        await tab.Press("Plan routes");
        await tab.Shows("#solve-status", "Done");

        await tab.Shows("#solve-vans", "Van 13 stops");
        await Expect(tab["#solve-plot"]).ToBeHiddenAsync();
        await tab["#solve-map"].PressAsync("Enter");
        await tab.Shows("#solve-caption", "b · Van 1, stop 2: delivery at 09:00 · Window 09:00–09:30");
        await Expect(tab["#solve-vans button"]).ToHaveAttributeAsync("aria-pressed", "true");
        await tab["#solve-vans button"].ClickAsync();
        await tab.Shows("#solve-caption", "Choose a van");
        Assert.True(await tab["main"].EvaluateAsync<bool>("main => main.scrollWidth <= main.clientWidth"));
        Assert.Empty(tab.Errors);
    }

    [Theory, MemberData(nameof(Grounds))]
    public async Task A_solve_outlasts_failed_polls_and_a_reload(Ground ground)
    {
        await using var tab = await browser.OpenAsync(ground, "/?fleet=none#solve");
        var table = $"id,lat,lon\ndepot,{CellsAt(0)}\na,{CellsAt(-900)}\nb,{CellsAt(1400)}";
        await ChooseAsync(tab, "few.csv", Encoding.UTF8.GetBytes(table));
        await tab.Shows("#solve-status", "Check the columns");
        await FillAsync(tab, ("seconds", "120"));
        await tab.Page.RouteAsync("**/v1/solves/page-*", route => route.AbortAsync());
        await tab.Press("Plan routes");

        await tab.Shows("#solve-status", "The solve is not lost");
        await tab.Page.UnrouteAllAsync();
        await tab.Shows("#solve-status", "Searching");
        await tab.Page.RouteAsync("**/v1/solves/page-*", route => route.FulfillAsync(new() { Status = 500 }));
        await tab.Shows("#solve-status", "The solve is not lost");
        await tab.Page.UnrouteAllAsync();
        await tab.Page.ReloadAsync();
        await tab.Shows("#solve-facts", "Routes1");
        await tab.Shows("#solve-vans", "Van 12 stops");
        await WaitForGroundAsync(tab, ground);
        await tab.Press("Stop");

        await tab.Shows(".sheet > p", $"{DateTime.UtcNow:yyyy}-");
        await tab.Shows(".sheet > p", "leaves 08:00");
    }

    [Fact]
    public async Task On_a_worker_with_tiles_a_night_shift_becomes_a_fleet_over_them()
    {
        await using var tab = await browser.OpenAsync(Ground.Tiles, "/?fleet=none#solve");
        var table = """
            id,lat,lon,service,window,<i>Note</i>
            depot,52.5,13.4,,,
            <b>bar</b>,52.51,13.4,30 min,23:45-00:30,<img src=x>
            <b>shop</b>,52.5,13.42,,09:00-10:00,<img src=x>
            """;
        await ChooseAsync(tab, "night.csv", Encoding.UTF8.GetBytes(table));
        await FillAsync(tab, ("vehicles", "1"), ("date", Day), ("from", "22:00"), ("to", "06:00"), ("seconds", "0.1"));
        await tab.Press("Plan routes");

        await tab.Shows(".sheet > p", "ends 00:17");
        await tab.Shows(".sheet tbody", "<b>bar</b><i>Note</i>: <img src=x>");
        await tab.Shows("#solve-reasons", "<b>shop</b>Even with nothing else to do, Van 1 would");
        await BrowserFixture.WaitForTileAsync(tab, "solve-backdrop");
        await StartFleetAsync(tab);
        await BrowserFixture.WaitForTileAsync(tab);
        await tab.Shows("#attention", "<b>shop</b>");
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task On_a_worker_with_a_map_the_routes_and_their_fleet_follow_the_streets()
    {
        var map = new DrawnMap(
            """
            as-b c-td
               | |
               e-f
            """
        ).Ways("asb ctd befc");
        using var folder = new CliFolder();
        map.Write(folder.PathOf("river.osm"));
        using var worker = await new WorkerProcess(null, $"--roads {folder.PathOf("river.osm")}").StartAsync();
        await using var tab = await browser.OpenAsync("/?fleet=none#solve", worker);
        var depot = map['s'];
        var far = map['t'];
        var table = string.Create(
            CultureInfo.InvariantCulture,
            $"id,lat,lon\ndepot,{depot.Lat},{depot.Lon}\nfar,{far.Lat},{far.Lon}"
        );
        await ChooseAsync(tab, "river.csv", Encoding.UTF8.GetBytes(table));
        await Expect(tab["[name=travel]"]).ToHaveValueAsync("roads");
        await FillAsync(tab, ("date", Day), ("seconds", "0.1"));
        await tab.Press("Plan routes");

        await tab.Shows(".sheet > p", "1 stop · 2 km");
        await tab.Shows("#solve-credit", "© OpenStreetMap contributors");
        await tab.Page.WaitForFunctionAsync(HasDrawnStreets);
        await StartFleetAsync(tab);
        await tab.Shows("#map-credit", "© OpenStreetMap contributors");
        await worker.PlanAsync("river", plan => plan.Routes is [{ Distance: > 1990 and < 2010 }]);
    }

    /// <summary>A title, unknown headings, a row of totals, numbers as text, and a sheet that is no table.</summary>
    private static byte[] MessyWorkbook()
    {
        object?[] heading = ["Order no.", "Recipient", "Up the map", "Across", "Weight (kg)", "Time slot"];
        var orders = Enumerable.Range(1, 20).Select(Row);
        object?[] piano = ["piano", null, Desk.PointAt(700).Lat, Desk.PointAt(700).Lon, 900];
        object?[][] rows =
        [
            ["Deliveries, north"],
            [],
            heading,
            .. orders,
            piano,
            [],
            ["Total", null, null, null, 2900],
        ];
        return Xlsx.Of(
            (
                "Read me",
                [
                    ["Ask the office before you change this"],
                ]
            ),
            ("Monday", rows)
        );

        static object?[] Row(int number) =>
            [
                $"A-{number}",
                number == 1 ? Customer : $"Shop {number}",
                Math.Round(Desk.PointAt(0, 100 * Math.Sin(number)).Lat, 4),
                Math.Round(Desk.PointAt(3500 * Math.Cos(number)).Lon, 4),
                number % 2 == 0 ? "100 kg" : 100,
                number % 4 == 1 ? "9:00 - 12:00" : null,
            ];
    }

    private static string CellsAt(double x) =>
        string.Create(CultureInfo.InvariantCulture, $"{Desk.PointAt(x).Lat},{Desk.PointAt(x).Lon}");

    private static Task WaitForGroundAsync(Tab tab, Ground ground) =>
        ground == Ground.Streets
            ? tab.Shows("#solve-credit", "OpenStreetMap")
            : BrowserFixture.WaitForTileAsync(tab, "solve-backdrop");

    /// <summary>The page takes files once it has the worker's settings.</summary>
    private static async Task ChooseAsync(Tab tab, string name, byte[] file)
    {
        await Expect(tab["#solve-problem option"]).Not.ToHaveCountAsync(1);
        var payload = new FilePayload
        {
            Name = name,
            MimeType = "application/octet-stream",
            Buffer = file,
        };
        await tab["#instance"].SetInputFilesAsync(payload);
    }

    private static async Task ReadAsAsync(Tab tab, string heading, string field)
    {
        await tab.Page.GetByLabel($"Orders: {heading}").SelectOptionAsync(field);
        await Expect(tab[$".columns li:not(.unread):has(b:text-is('{heading}'))"]).ToBeVisibleAsync();
    }

    private static async Task FillAsync(Tab tab, params (string Name, string Value)[] values)
    {
        foreach (var (name, value) in values)
            await tab[$"#solve-form [name={name}]"].FillAsync(value);
    }

    private static async Task StartFleetAsync(Tab tab)
    {
        await tab.Press("Start a live fleet…");
        await tab.Press("Start the fleet");
    }

    private static Task<string[]> OrdersOnSheetsAsync(Tab tab) =>
        tab[".sheet"]
            .EvaluateAllAsync<string[]>(
                "sheets => sheets.map(sheet => [...sheet.querySelectorAll('td b')].map(b => b.textContent).join(' '))"
            );

    private static string[] OrdersIn(Plan plan) =>
        [.. plan.Routes!.Select(route => string.Join(' ', route.Stops.Select(stop => stop.Order)))];
}
