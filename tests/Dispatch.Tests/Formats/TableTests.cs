using System.Text;
using Dispatch.Formats;

namespace Dispatch.Tests;

public class TableTests
{
    private const double MarchFirst = 1_803_859_200;
    private const double Hour = 3600;

    [Theory]
    [InlineData(
        "id;lat;lon;load;service\ndepot;52,5;13,4;;\na;52,52;13,41;2;60\nb;52,49;13,45;1,5;120\nc;52,51;13,35;1200;60\n"
    )]
    [InlineData(
        "\uFEFF[Draft] Deliveries, Monday\r\n\r\nid,lat,lon,load,service\r\ndepot,52.5,13.4,,\r\n,,,,\r\na,52.52,13.41,2,60\r\n"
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
        "\"id\", \"lat\", \"lon\", \"load\", \"service\"\n\"depot\", \"52,5\", \"13,4\", \"\", \"\"\n# north\n\"a\", \"52,52\", \"13,41\", \"2\", "
            + "\"60\"\n\"b\", \"52,49\", \"13,45\", \"1,5\", \"120\"\n\"c\", \"52,51\", \"13,35\", \"1.200\", \"60\""
    )]
    [InlineData(
        "id,lat,lon,load,service\n,°,°,kg,min\ndepot,52.5,13.4,,\na,52.52,13.41,2,1\nb,52.49,13.45,1.5,2\n"
            + "c,52.51,13.35,1200,1\nSum,210.02,53.61,1203.5,4\n\nPrinted on Monday\n"
    )]
    public void A_table_gives_the_same_orders_and_cost_however_it_is_written(string text)
    {
        var clean = Read(Samples.Table);
        var saved = Read(text);
        Assert.Equal(Events(clean), Events(saved));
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
        Assert.Equal(
            round.Zip(round.Skip(1), Geometry.Distance).Sum() * 1.3 / (30 / 3.6),
            Quick.Solve(Read(Samples.Table)).Cost,
            tolerance: 1e-6
        );
    }

    [Fact]
    public void Every_encoding_keeps_the_text_of_unused_columns()
    {
        const string Text =
            "id;x;y;Straße;size\ndepot;0;0\né;3;4;\"Müller; \"\"€\"\"\nhinten\";five\" pipe\nb;1;1;;two\" pipe";
        Encoding[] encodings =
        [
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            Encoding.UTF32,
            CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        ];
        Assert.All(
            encodings.Select(encoding =>
                (RoutingProblem)
                    ProblemReader.Read([.. encoding.Preamble, .. encoding.GetBytes(Text)], new ReadOptions())
            ),
            problem =>
            {
                Assert.Equal(["é", "b"], problem.Jobs.Select(job => job.Id));
                Assert.Equal(
                    ["Müller; \"€\"\nhinten", "five\" pipe"],
                    problem.Jobs[0].Order.Meta!.Value.EnumerateObject().Select(cell => cell.Value.GetString())
                );
                Assert.Equal(["columns that are not used, and are carried through: 'Straße', 'size'"], problem.Notes);
            }
        );
    }

    [Theory]
    [InlineData("from;to", "9:00;14:30")]
    [InlineData("Earliest;Latest", "9 AM;2:30 p.m.")]
    [InlineData("TW Start;TW End", "09h00;14.30 Uhr")]
    [InlineData("from (h);to (h)", "9;14,5")]
    [InlineData("window", "09:00 – 14:30")]
    [InlineData("window", "2027-03-01T04:00:00-05:00/2027-03-01T09:30:00-05:00")]
    [InlineData("Time window", "2027-03-01 09:00-14:30")]
    [InlineData("from;to", "2027-03-01T10:00+01:00;2027-03-01T14:30:00.000Z")]
    [InlineData("from;to", "01.03.2027 09:00;Mon, 1 Mar 2027 14:30")]
    [InlineData("from;to", "March 1st, 2027 9:00 AM;20270301T143000")]
    [InlineData("date;from;to", "2027/03/01;9:00;14:30")]
    [InlineData("from;to", "1803891600;1803911400")]
    public void A_window_is_the_same_in_every_spelling(string headings, string cells) =>
        Assert.Equal(
            [new Window(MarchFirst + 9 * Hour, MarchFirst + 14.5 * Hour)],
            Read($"id;lat;lon;{headings}\ndepot;52;13\na;52;13;{cells}", new() { Date = new DateOnly(2027, 3, 1) })
                .Jobs[0]
                .Order.Delivery!.Windows
        );

    [Theory]
    [InlineData("14:00-17:00, 9:00-12:00", 9, 12, 14, 17)]
    [InlineData("22:00-2:00", 22, 26)]
    [InlineData("9:00-12:00 | 11:00-13:00", 9, 13)]
    public void A_cell_may_hold_several_windows_or_one_that_runs_overnight(string cell, params int[] hours) =>
        Assert.Equal(
            hours.Chunk(2).Select(ends => new Window(ends[0] * Hour, ends[1] * Hour)),
            Read($"id;lat;lon;window\ndepot;52;13\na;52;13;{cell}").Jobs[0].Order.Delivery!.Windows
        );

    [Fact]
    public void One_date_or_a_flag_settles_the_order_of_day_and_month()
    {
        const string Table = "id,x,y,from\ndepot,0,0\na,1,1,01/03/2027 10:00\n";
        Assert.Equal(MarchFirst + 10 * Hour, Opening(Read(Table + "b,1,1,13/03/2027 10:00")));
        Assert.Equal(MarchFirst - 57 * 24 * Hour + 10 * Hour, Opening(Read(Table + "b,1,1,01/13/2027 10:00")));
        Assert.Equal(
            MarchFirst + 9 * Hour,
            Opening(Read(Table, new() { DateOrder = DateOrder.Dmy, TimeZone = "Europe/Berlin" }))
        );

        static double Opening(RoutingProblem problem) => problem.Jobs[0].Order.Delivery!.Windows[0].From;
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
        var error = Assert.Single(
            Assert
                .Throws<InputException>(() =>
                    Read(
                        $"id;lat;lon;{headings}\ndepot;52;13\na;52;13\nb;{cells}",
                        new() { TimeZone = "Europe/Berlin" }
                    )
                )
                .Errors
        );
        Assert.Equal(place, error.Path);
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData("id,address,load\na,High Street,1", "addresses are not looked up")]
    [InlineData("id,lattitude,lon\na,52,13", "'lattitude' (did you mean 'lat'?)")]
    [InlineData("id,lat,lon\na,52,13", "no depot")]
    [InlineData("id,lat,lon\ndepot,52,13", "no orders")]
    public void A_table_that_lacks_something_says_what(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message);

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
        var result = Quick.Solve(Read(Table, flags));
        Assert.Equal((30, 3, 8 * Hour), (result.Cost, result.Routes!.Length, result.Routes[0].Departure));
        Assert.Single(
            Quick.Solve(ProblemReader.Read(Table, new ReadOptions(Vehicles: 2) { Table = flags })).Unassigned
        );
        Assert.Contains(
            "weight=N,volume=N",
            Assert.Throws<InputException>(() => Read(Table, flags with { Capacity = "10" })).Message
        );
        Assert.Equal(
            "--capacity",
            Assert.Throws<InputException>(() => Read(Samples.Cvrp, new() { Capacity = "10" })).Errors[0].Path
        );
    }

    [Fact]
    public void A_second_table_gives_each_vehicle_its_own_rules()
    {
        var vehicles =
            "Vehicle;Count;Capacity;Shift;Skills;Max distance (km);Return;Break;Break from;Break to;Cost per km;Phone\nvan;2;7,5;8:00-17:00;FRIDGE, lift;1,5;no;30 min;12:00;13:00;2;555\nbike;;1"u8.ToArray();
        var problem = Read("id,x,y,load,skills\ndepot,1,2\na,3,4,1,fridge", new() { VehicleTable = vehicles });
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
        var jobs = Read(
            "id,type,x,y,pickup x,pickup y,pickup_service\nhome,Depot,0,0\na,Pick-up,1,1\nb,,2,2,5,5,30"
        ).Jobs;
        Assert.Equal(
            [(Place.OnPlane(1, 1), null, 0), (Place.OnPlane(5, 5), Place.OnPlane(2, 2), 30)],
            jobs.Select(job => (job.Order.Pickup!.Place, job.Order.Delivery?.Place, job.Order.Pickup.Service))
        );
    }

    [Fact]
    public void A_workbook_gives_what_its_sheets_give_as_text()
    {
        object?[][] orders =
        [
            ["Monday"],
            [],
            [null, "ID", "Lat", "Lon", "Load", "From", "To"],
            [null, "depot", 52.5, 13.4],
            [null, 17, "52,52", 13.41, 1.234, TimeSpan.FromHours(9), new DateTime(2027, 3, 1, 11, 0, 0)],
        ];
        var book = (RoutingProblem)
            ProblemReader.Read(
                Xlsx.Of(
                    (
                        "Read me",
                        [
                            ["Hello"],
                        ]
                    ),
                    (
                        "Tabelle2",
                        [
                            ["id", "capacity"],
                            ["van", 5],
                        ]
                    ),
                    ("Orders", orders)
                ),
                new ReadOptions()
            );
        Assert.Equal(
            Events(
                Read(
                    "id,lat,lon,load,from,to\ndepot,52.5,13.4\n17,52.52,13.41,1.234,9:00,2027-03-01 11:00",
                    new() { VehicleTable = "id,capacity\nvan,5"u8.ToArray() }
                )
            ),
            Events(book)
        );
        Assert.Equal(["the orders come from sheet 'Orders'; not read: 'Read me'"], book.Notes);
        orders[4][4] = "#N/A";
        Assert.Equal(
            "sheet 'Orders', row 5, column 'Load'",
            Assert
                .Throws<InputException>(() => ProblemReader.Read(Xlsx.Of(("Orders", orders)), new ReadOptions()))
                .Errors[0]
                .Path
        );
    }

    [Fact]
    public void The_stop_list_has_each_drivers_times_and_keeps_formulas_as_text()
    {
        var problem = Read(
            "id,x,y,load,service,from,to,@note\ndepot,0,0\n=1+1,-60,0,2,60,,,+49 30\n-b,-60,80,1,0,9:00,9:30,\"x,y\"\nbig,1,1,9",
            new() { Capacity = "5" }
        );
        var lines = ResultWriter
            .Write(
                Quick.Solve(problem with { Vehicles = [problem.Vehicles[0] with { End = null }] }),
                ResultFormat.Csv,
                problem
            )
            .Split("\r\n");
        Assert.Equal(
            [
                "vehicle,stop,kind,id,x,y,arrival,start,departure,load,remark,'@note",
                "1,0,start,,0,0,,,08:56:40,3,,",
                "1,1,delivery,'=1+1,-60,0,08:57:40,08:57:40,08:58:40,1,,'+49 30",
                "1,2,delivery,'-b,-60,80,09:00:00,09:00:00,09:00:00,0,,\"x,y\"",
                "1,3,end,,0,0,09:00:00,,,,,",
                ",,unassigned,big,1,1,,,,,\"capacity: needs 9, the largest vehicle holds 5\",",
                "",
            ],
            lines
        );
    }

    [Fact]
    public void A_live_fleet_gets_the_vehicles_that_it_needs_or_only_the_orders()
    {
        var live = new ReadOptions { IsLive = true };
        Assert.Equal(
            [typeof(OrderPlaced)],
            FleetSeed
                .Of(ProblemReader.Read("id,lat,lon\na,52,13", live), "north")
                .Events.Select(change => change.GetType())
        );
        var rows = string.Concat(Enumerable.Range(1, 40).Select(number => $"{number},52.1,13,1\n"));
        var seed = FleetSeed.Of(
            ProblemReader.Read(
                "id,lat,lon,load\ndepot,52,13\n" + rows,
                live with
                {
                    Table = new() { Capacity = "10" },
                }
            ),
            "north"
        );
        Assert.Equal(
            (6, 40, 46),
            (seed.Events.OfType<VehicleAdded>().Count(), seed.Events.OfType<OrderPlaced>().Count(), seed.Events.Length)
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
        Assert.Equal(
            3,
            folder
                .Run("replay day.jsonl --iterations 10 --format json")
                .Json.GetProperty("totals")
                .GetProperty("served")
                .GetInt32()
        );
    }

    private static RoutingProblem Read(string text, TableOptions? flags = null) =>
        (RoutingProblem)ProblemReader.Read(Encoding.UTF8.GetBytes(text), new ReadOptions { Table = flags });

    private static string Events(RoutingProblem problem) =>
        string.Join(
            '\n',
            problem.Vehicles.Select(Json.ToText).Concat(problem.Jobs.Select(job => Json.ToText(job.Order)))
        );
}
