using System.Text;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Contracts.Events;

public class EventReaderTests
{
    [Theory]
    [InlineData(
        "{'type':'order.placed','order':{'id':'a','delivery':{'place':{'x':1,'y':2},'window':[[0,1]]}}}",
        "order.delivery.window",
        "did you mean 'windows'"
    )]
    [InlineData(
        "{'type':'order.placed','order':{'id':'a','delivery':{'place':{'x':1,'y':2},'time_window':[]}}}",
        "order.delivery.time_window",
        "did you mean 'windows'"
    )]
    [InlineData("{'type':'order.placd'}", "type", "did you mean 'order.placed'")]
    [InlineData("{'type':'order.placed','order':{'id':'a'}}", "order", "needs a delivery")]
    [InlineData(
        "{'type':'order.placed','order':{'id':'a','load':[1,-2],'pickup':{'place':{'index':0}}}}",
        "order.load[1]",
        "found -2"
    )]
    [InlineData(
        "{'type':'order.placed','order':{'id':'a','pickup':{'place':{'lat':139.7,'lon':35.6}}}}",
        "order.pickup.place.lat",
        "swapped"
    )]
    [InlineData(
        "{'type':'order.placed','order':{'id':'a','pickup':{'place':{'index':0},'windows':[[9,3]]}}}",
        "order.pickup.windows[0]",
        "before it starts"
    )]
    [InlineData("{'type':'vehicle.returned','vehicle':'v','time':1803880800000}", "time", "milliseconds")]
    [InlineData("{'type':'vehicle.returned','vehicle':'v','time':'2027-03-01T08:00:00'}", "time", "with an offset")]
    [InlineData("{'type':'vehicle.returned','vehicle':'v','vehicle':'w'}", "vehicle", "twice")]
    [InlineData("{'type':'traffic.changed','key':'k','factor':-1}", "factor", "found -1")]
    [InlineData("{'type':'traffic.changed','key':'k','factor':1e999}", "factor", "a number from 0")]
    [InlineData("{'type':'traffic.changed','key':'k','factor':1,'from':9,'until':3}", "until", "before from")]
    [InlineData("{'type':'fleet.configured','timeZone':'Mars/Olympus'}", "timeZone", "unknown time zone")]
    [InlineData(
        "{'type':'fleet.configured','travel':{'kind':'matrix','durations':[]}}",
        "travel.durations",
        "at least one row"
    )]
    [InlineData(
        "{'type':'fleet.configured','travel':{'kind':'matrix','durations':[[0,1],['x',0]]}}",
        "travel.durations[1][0]",
        "expected a number"
    )]
    public void An_error_names_its_path_and_cause(string json, string path, string cause)
    {
        var error = Assert.Single(Read(json).Errors);
        Assert.Equal(path, error.Path);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void Every_error_is_told_at_once_and_the_id_is_kept()
    {
        var incoming = Read("{'type':'vehicle.added','id':7,'vehicle':{'start':3,'capacity':4,'colour':'red'}}");
        Assert.Equal(
            ["vehicle.id", "vehicle.start", "vehicle.capacity", "vehicle.colour"],
            incoming.Errors.Select(error => error.Path)
        );
        Assert.Equal(("f", "7", null), (incoming.Fleet, incoming.Id, incoming.Event));
    }

    [Theory]
    [InlineData("14")]
    [InlineData("\"x\"")]
    [InlineData("null")]
    [InlineData("[]")]
    [InlineData("{")]
    [InlineData("")]
    [InlineData("{\"id\":\"\\ud800\"}")]
    public void A_body_that_is_no_event_is_an_input_error(string body) =>
        Assert.Throws<InputException>(() => EventReader.ReadAll(Encoding.UTF8.GetBytes(body)));

    [Theory]
    [InlineData("{}\n{}\n{\"a\":1\n{}", "line 3")]
    [InlineData("{}\n\n{} x", "line 3")]
    [InlineData("{}\nnope", "line 2")]
    public void Broken_json_is_named_by_the_line_that_holds_it(string text, string line) =>
        Assert.Equal(
            line,
            Assert.Throws<InputException>(() => EventReader.ReadAll(Encoding.UTF8.GetBytes(text))).Errors[0].Path
        );

    [Fact]
    public void Times_in_any_offset_are_one_instant_and_go_out_in_utc()
    {
        Assert.Equal(1_803_884_400.25, Read("{'type':'fleet.removed','time':'2027-03-01T08:00:00.25+01:00'}").Time);
        Assert.Contains("\"time\":\"2027-03-01T07:00:00.250Z\"", Json.ToText(new Plan("f", 1, 1_803_884_400.25, 0)));
    }

    [Fact]
    public void An_absent_end_is_the_start_and_a_null_end_is_open()
    {
        Assert.Equal(
            Place.OnPlane(3, 0),
            Assert.IsType<VehicleAdded>(Read(TestFleet.Van("v", x: 3)).Event).Vehicle.End
        );
        Assert.Null(Assert.IsType<VehicleAdded>(Read(TestFleet.Van("v", "'end':null")).Event).Vehicle.End);
    }

    [Fact]
    public void A_written_event_reads_back_the_same_from_the_wire_and_from_the_store() => Seeded.ForAll(100, rng =>
        {
            var world = new RandomWorld(rng, richness: 0.5);
            FleetEvent[] events =
            [
                new FleetConfigured { Travel = world.Travel, SpeedProfile = world.Profile() },
                new VehicleAdded(world.Vehicle("v")),
                new OrderPlaced(world.Order("ö\n\"", 0)),
                world.Traffic("k", 0),
            ];
            Assert.All(events.Select(change => Json.ToBytes(change with { Fleet = "f", Time = 0.1 })), json =>
            {
                Assert.Equal(json, Json.ToBytes(EventReader.ReadAll(json)[0].Event!));
                Assert.Equal(json, Json.ToBytes(Json.Read<FleetEvent>(json)));
            });
        });

    private static IncomingEvent Read(string json) =>
        Assert.Single(EventReader.ReadAll(Encoding.UTF8.GetBytes(TestFleet.Wire(json))));
}
