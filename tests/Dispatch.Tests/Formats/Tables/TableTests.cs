using System.Text;
using Dispatch.Contracts;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Formats.TableSamples;

namespace Dispatch.Tests.Formats.Tables;

/// <summary>Orders and vehicles from tables, with their columns, flags and errors.</summary>
public class TableTests
{
    [Theory]
    [InlineData(
        "id;lat;lon;load;service\ndepot;52,5;13,4;;\na;52,52;13,41;2;60\nb;52,49;13,45;1,5;120\nc;52,51;13,35;1200;60\n"
    )]
    [InlineData(
        "\uFEFF[Draft] Deliveries, Monday\r\n\r\nid,lat,lon,load,service\r\ndepot,52.5,13.4,,\r\n,,,,\r\n"
            + "a,52.52,13.41,2,60\r\n"
            + "b,52.49,13.45,1.5,120\r\n\r\nc,52.51,13.35,1200,60\r\nTotal,,,1203.5,\r\n"
    )]
    [InlineData(
        "Demand\t ID \tlng\tLatitude\tService Time (min)\n0\tDEPOT\t13.4\t52.5\n"
            + "2\ta\t13.41\t52.52\t1\n1.5\tb\t13.45\t52.49\t2\n1,200\tc\t13.35\t52.51\t1"
    )]
    [InlineData(
        "sep=|\rName|GPS|Qty|Duration\r---|---|---|---\rdepot|52.5, 13.4|-|-\ra|52.52,13.41|2 kg|1 "
            + "min\rb|52,49; 13,45|1,5 kg|0:02:00\rc|52°30'36\"N 13°21'E|1 200|PT1M"
    )]
    [InlineData(
        "\"id\", \"lat\", \"lon\", \"load\", \"service\"\n\"depot\", \"52,5\", \"13,4\", \"\", \"\"\n"
            + "# north\n\"a\", \"52,52\", \"13,41\", \"2\", "
            + "\"60\"\n\"b\", \"52,49\", \"13,45\", \"1,5\", \"120\"\n\"c\", \"52,51\", \"13,35\", \"1.200\", \"60\""
    )]
    [InlineData(
        "id,lat,lon,load,service\n,°,°,kg,min\ndepot,52.5,13.4,,\na,52.52,13.41,2,1\nb,52.49,13.45,1.5,2\n"
            + "c,52.51,13.35,1200,1\nSum,210.02,53.61,1203.5,4\n\nPrinted on Monday\n"
    )]
    public void A_table_gives_the_same_orders_and_cost_however_it_is_written(string text)
    {
        var clean = ReadTable(Samples.Table);
        var saved = ReadTable(text);

        Assert.Equal(VehiclesAndOrders(clean), VehiclesAndOrders(saved));
        Assert.Equal(Quick.Solve(clean).Cost, Quick.Solve(saved).Cost);
    }

    [Fact]
    public void The_cost_is_the_shortest_round_of_the_three_orders()
    {
        Place[] round =
        [
            Place.OnGlobe(52.5, 13.4),
            Place.OnGlobe(52.51, 13.35),
            Place.OnGlobe(52.52, 13.41),
            Place.OnGlobe(52.49, 13.45),
            Place.OnGlobe(52.5, 13.4),
        ];
        var seconds = round.Zip(round.Skip(1), Geometry.Distance).Sum() * 1.3 / (30 / 3.6);

        Assert.Equal(seconds, Quick.Solve(ReadTable(Samples.Table)).Cost, tolerance: 1e-6);
    }

    [Theory]
    [InlineData("from", "52.5;13.4;03/04/2027 9:00", "row 4, column 'from'", "3 April or 4 March")]
    [InlineData("from", "52.5;13.4;2027-02-30", "row 4, column 'from'", "day 30 of month 2")]
    [InlineData("from", "52.5;13.4;2027-10-31 2:30", "row 4, column 'from'", "occurs twice")]
    [InlineData("from", "52.5;13.4;1803891600000", "row 4, column 'from'", "milliseconds")]
    [InlineData("from", "52.5;13.4;46447.375", "row 4, column 'from'", "a spreadsheet's number")]
    [InlineData("from;to", "52.5;13.4;9;12", "row 4, column 'to'", "would be seconds long")]
    [InlineData("from;to", "52.5;13.4;9:00;1200", "row 4, column 'to'", "may be seconds or a time of day")]
    [InlineData("from;to", "52.5;13.4;9:00;5:00", "row 4, column 'to'", "before it starts")]
    [InlineData("service", "52.5;13.4;1:30", "row 4, column 'service'", "or minutes and seconds")]
    [InlineData("load", "52;13;1,234", "row 4, column 'load'", "--decimal-mark")]
    [InlineData("load", "52.5;13.4;-2", "row 4, column 'load'", "negative")]
    [InlineData("load", "52.5;13.4;some", "row 4, column 'load'", "found 'some'")]
    [InlineData("load", "52.5;13.4;1;2", "row 4", "the heading has 4")]
    [InlineData("load;Load", "52.5;13.4;1;2", "row 1, column 'Load'", "both give the load")]
    [InlineData("load", "13.4;52.5", "row 4, column 'lat'", "swapped")]
    [InlineData("load", "151.2;-33.9", "row 4, column 'lat'", "swapped")]
    [InlineData("load", "0;0", "row 4, column 'lat'", "not found")]
    [InlineData("load", ";13.4", "row 4, column 'lat'", "is empty")]
    [InlineData("load", ";;3", "row 4, column 'lat'", "needs a place")]
    [InlineData("pickup service", "52;13;60", "row 4, column 'pickup service'", "the pickup has no place")]
    [InlineData("load", "52;13\nb;52;13", "row 5, column 'id'", "in row 4 too")]
    public void What_is_wrong_or_ambiguous_gets_its_row_column_and_cause(
        string headings,
        string cells,
        string place,
        string cause
    )
    {
        var table = $"id;lat;lon;{headings}\ndepot;52;13\na;52;13\nb;{cells}";
        var refusal = Assert.Throws<InputException>(() => ReadTable(table, new() { TimeZone = "Europe/Berlin" }));
        var error = Assert.Single(refusal.Errors);

        Assert.Equal(place, error.Path);
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData("id,address,load\na,High Street,1", "addresses are not looked up")]
    [InlineData("id,lattitude,lon\na,52,13", "'lattitude' (did you mean 'lat'?)")]
    [InlineData("id,lat,lon\na,52,13", "no depot")]
    [InlineData("id,lat,lon\ndepot,52,13", "no orders")]
    public void A_table_that_lacks_something_says_what(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => ReadTable(text)).Message);

    [Fact]
    public void Flags_give_the_vehicles_and_without_a_number_there_are_as_many_as_needed()
    {
        const string Table = "id,x,y,volume,weight,skills\na,3,4,1,6,Fridge\nb,3,4,1,6,fridge\nc,3,4,1,6,";
        var flags = new TableOptions
        {
            Depot = "0,0",
            Capacity = "weight=10,volume=9",
            Shift = "8:00-9:00",
        };
        var result = Quick.Solve(ReadTable(Table, flags));

        Assert.Equal((30, 3, 8 * Hour), (result.Cost, result.Routes!.Length, result.Routes[0].Departure));

        var withTwoVehicles = Quick.Solve(ProblemReader.Read(Table, new ReadOptions(Vehicles: 2) { Table = flags }));

        Assert.Single(withTwoVehicles.Unassigned);

        var unnamedCapacity = Assert.Throws<InputException>(() => ReadTable(Table, flags with { Capacity = "10" }));

        Assert.Contains("weight=N,volume=N", unnamedCapacity.Message);

        var notATable = Assert.Throws<InputException>(() => ReadTable(Samples.Cvrp, new() { Capacity = "10" }));

        Assert.Equal("--capacity", notATable.Errors[0].Path);
    }

    [Fact]
    public void A_second_table_gives_each_vehicle_its_own_rules()
    {
        var vehicles = Encoding.UTF8.GetBytes(
            "Vehicle;Count;Capacity;Shift;Skills;Max distance (km);Return;Break;Break from;Break to;"
                + "Cost per km;Phone\nvan;2;7,5;8:00-17:00;FRIDGE, lift;1,5;no;30 min;12:00;13:00;2;555\nbike;;1"
        );
        var problem = ReadTable("id,x,y,load,skills\ndepot,1,2\na,3,4,1,fridge", new() { VehicleTable = vehicles });

        Assert.Equal(["van-1", "van-2", "bike"], problem.Vehicles.Select(vehicle => vehicle.Id));

        var expected = new Vehicle("van-2", Place.OnPlane(1, 2), null)
        {
            Capacity = [7.5],
            Shifts = [new(8 * Hour, 17 * Hour)],
            Skills = ["FRIDGE", "lift"],
            MaxDistance = 1500,
            Breaks = [new("break", 1800, [new(12 * Hour, 13 * Hour)])],
            Costs = new Costs(PerKm: 2, PerHour: 0),
        };

        Assert.Equal(Json.ToText(expected), Json.ToText(problem.Vehicles[1] with { Meta = null }));
        Assert.Equal(["FRIDGE"], problem.Jobs[0].Order.Skills);
    }

    [Fact]
    public void Rows_may_be_pickups_and_shipments()
    {
        var jobs = ReadTable(
            "id,type,x,y,pickup x,pickup y,pickup_service\nhome,Depot,0,0\na,Pick-up,1,1\nb,,2,2,5,5,30"
        ).Jobs;

        Assert.Equal(
            [(Place.OnPlane(1, 1), null, 0), (Place.OnPlane(5, 5), Place.OnPlane(2, 2), 30)],
            jobs.Select(job => (job.Order.Pickup!.Place, job.Order.Delivery?.Place, job.Order.Pickup.Service))
        );
    }

    [Fact]
    public void A_table_goes_through_solve_verify_scenario_and_replay()
    {
        using var folder = new CliFolder()
            .With("orders.csv", Samples.Table.Replace("service", "service,phone").Replace("2,60", "2,60,555"))
            .With("vans.csv", "id;capacity\nvan;2000");
        var solved = folder.Run(
            "solve orders.csv --vehicles vans.csv --iterations 100 --format json --output result.json"
        );

        Assert.Equal(
            (0, "dispatch: note: columns that are not used, and are carried through: 'phone'"),
            (solved.Status, solved.Errors.Trim())
        );
        Assert.Equal(0, folder.Run("verify orders.csv result.json --vehicles vans.csv").Status);
        Assert.Equal(0, folder.Run("scenario orders.csv --capacity 2000 --output day.jsonl").Status);

        var replayed = folder.Run("replay day.jsonl --iterations 10 --format json");

        Assert.Equal(3, replayed.Json.GetProperty("totals").GetProperty("served").GetInt32());
    }
}
