using System.Net;
using System.Text;
using System.Text.Json;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Tests.Support;
using Dispatch.Web.Fleets;
using Microsoft.AspNetCore.WebUtilities;

namespace Dispatch.Tests.Web.Fleets;

public class OsmAndTests(EmbeddedWorker embedded) : IClassFixture<EmbeddedWorker>
{
    private const double Eight = 1_803_888_000;
    private const string Traccar = """
        {"location":{"timestamp":"2027-03-01T08:00:00.000Z","is_moving":true,"battery":{"level":1},
          "coords":{"latitude":52.5,"longitude":13.4,"accuracy":8,"speed":10,"heading":-1,"altitude":40}},
         "device_id":"48241179"}
        """;

    [Theory]
    [InlineData("id=v&lat=52.5&lon=13.4&timestamp=1803888000&speed=10&bearing=450&accuracy=8&batt=80", "")]
    [InlineData("key=k", "deviceid=v&location=52.5,13.4&timestamp=1803888000000&speed=10&heading=90&accuracy=8\r\n")]
    public void Parameters_come_in_the_query_or_a_form_with_speed_in_knots(string query, string form)
    {
        var expected = new VehicleLocated("v", Place.OnGlobe(52.5, 13.4))
        {
            Time = Eight,
            Accuracy = 8,
            Heading = 90,
            SpeedKmh = 18.52,
        };
        Assert.Equal(expected, Read(query, form));
    }

    [Theory, InlineData(""), InlineData("\uFEFF")]
    public void Json_has_metres_a_second_and_negative_numbers_for_unknown(string mark)
    {
        var expected = new VehicleLocated("48241179", Place.OnGlobe(52.5, 13.4))
        {
            Time = Eight,
            Accuracy = 8,
            SpeedKmh = 36,
        };
        Assert.Equal(expected, Read("", mark + Traccar));
    }

    [Theory]
    [InlineData("2027-03-01T08:00:00Z")]
    [InlineData("2027-03-01 08:00:00")]
    [InlineData("2027-03-01T09:00:00%2B01:00")]
    [InlineData("2027-03-01T09:00:00+01:00")]
    public void A_time_may_be_text(string time) =>
        Assert.Equal(Eight, Read($"id=v&lat=1&lon=1&timestamp={time}")!.Time);

    [Theory]
    [InlineData("id=v&batt=3")]
    [InlineData("id=v&lat=0&lon=0")]
    [InlineData("id=v&lat=1&lon=1&valid=false")]
    public void A_message_with_no_position_is_no_fix(string query) => Assert.Null(Read(query));

    [Theory]
    [InlineData("lat=1&lon=1", "id")]
    [InlineData("id=v&lat=1", "lon")]
    [InlineData("id=v&lat=120&lon=1", "lat")]
    [InlineData("id=v&lat=NaN&lon=1", "lat")]
    [InlineData("id=v&lat=52,5&lon=1", "lat")]
    [InlineData("id=v&location=1", "location")]
    [InlineData("id=v&lat=1&lon=1&timestamp=noon", "timestamp")]
    public void A_bad_field_is_named(string query, string path) =>
        Assert.Equal(path, Assert.Throws<InputException>(() => Read(query)).Errors[0].Path);

    [Fact]
    public async Task An_app_serves_an_order_and_the_history_follows_the_drivers_corrections()
    {
        var worker = embedded.Worker;
        await worker.ApplyAsync(
            "app",
            $"{{'type':'fleet.configured','clock':'events','tracking':{{}},'time':{Eight}}}",
            "{'type':'vehicle.added','vehicle':{'id':'v','start':{'lat':52.5,'lon':13.4}}}",
            "{'type':'order.placed','order':{'id':'a','delivery':{'place':{'lat':52.52,'lon':13.4},'service':300}}}"
        );
        foreach (var (lat, minute) in new[] { (52.5, 0), (52.52, 6), (52.52, 11), (52.51, 14) })
        {
            await worker.Http.GetStringAsync(
                $"/v1/fleets/app/osmand?id=v&lat={lat}&lon=13.4&timestamp={Eight + 60 * minute}"
            );
        }
        Assert.Equal(["served True"], await HistoryAsync());

        await worker.ApplyAsync("app", "{'type':'stop.failed','vehicle':'v','order':'a'}");
        Assert.Equal(["failed False"], await HistoryAsync());

        await worker.ApplyAsync("app", "{'type':'stop.reopened','order':'a'}");
        Assert.Empty(await HistoryAsync());

        async Task<IEnumerable<string>> HistoryAsync()
        {
            var rows = JsonElement.Parse(await worker.Http.GetStringAsync("/v1/fleets/app/history")).EnumerateArray();
            return rows.Select(row => $"{row.GetProperty("outcome")} {row.GetProperty("inferred")}");
        }
    }

    [Theory]
    [InlineData("", "none", HttpStatusCode.OK)]
    [InlineData("?wait=true", "none", HttpStatusCode.BadRequest)]
    [InlineData("", "cross-site", HttpStatusCode.Forbidden)]
    public async Task Only_a_caller_who_waits_hears_of_a_rejection_and_no_other_site_gets_in(
        string query,
        string site,
        HttpStatusCode status
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, $"/v1/fleets/nobody/osmand{query}");
        request.Content = new StringContent(Traccar);
        request.Headers.Add("Sec-Fetch-Site", site);
        Assert.Equal(status, (await embedded.Worker.Http.SendAsync(request)).StatusCode);
    }

    private static VehicleLocated? Read(string query, string body = "") =>
        OsmAndReader.Read(QueryHelpers.ParseQuery(query), Encoding.UTF8.GetBytes(body));
}
