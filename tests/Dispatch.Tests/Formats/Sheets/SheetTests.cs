using System.Text;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Sheets;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Formats.TableSamples;

namespace Dispatch.Tests.Formats.Sheets;

/// <summary>The cells of a table: their encodings, their dates and times, and workbooks.</summary>
public class SheetTests
{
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
        var problems = encodings.Select(encoding =>
            (RoutingProblem)ProblemReader.Read([.. encoding.Preamble, .. encoding.GetBytes(Text)], new ReadOptions())
        );

        Assert.All(problems, problem =>
        {
            Assert.Equal(["é", "b"], problem.Jobs.Select(job => job.Id));
            Assert.Equal(
                ["Müller; \"€\"\nhinten", "five\" pipe"],
                problem.Jobs[0].Order.Meta!.Value.EnumerateObject().Select(cell => cell.Value.GetString())
            );
            Assert.Equal(["columns that are not used, and are carried through: 'Straße', 'size'"], problem.Notes);
        });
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
    public void A_window_is_the_same_in_every_spelling(string headings, string cells)
    {
        var problem = ReadTable(
            $"id;lat;lon;{headings}\ndepot;52;13\na;52;13;{cells}",
            new() { Date = new DateOnly(2027, 3, 1) }
        );

        Assert.Equal(
            [new Window(MarchFirst + 9 * Hour, MarchFirst + 14.5 * Hour)],
            problem.Jobs[0].Order.Delivery!.Windows
        );
    }

    [Theory]
    [InlineData("14:00-17:00, 9:00-12:00", 9, 12, 14, 17)]
    [InlineData("22:00-2:00", 22, 26)]
    [InlineData("9:00-12:00 | 11:00-13:00", 9, 13)]
    public void A_cell_may_hold_several_windows_or_one_that_runs_overnight(string cell, params int[] hours)
    {
        var problem = ReadTable($"id;lat;lon;window\ndepot;52;13\na;52;13;{cell}");

        Assert.Equal(
            hours.Chunk(2).Select(ends => new Window(ends[0] * Hour, ends[1] * Hour)),
            problem.Jobs[0].Order.Delivery!.Windows
        );
    }

    [Fact]
    public void One_date_or_a_flag_settles_the_order_of_day_and_month()
    {
        const string Table = "id,x,y,from\ndepot,0,0\na,1,1,01/03/2027 10:00\n";

        Assert.Equal(MarchFirst + 10 * Hour, Opening(ReadTable(Table + "b,1,1,13/03/2027 10:00")));
        Assert.Equal(MarchFirst - 57 * 24 * Hour + 10 * Hour, Opening(ReadTable(Table + "b,1,1,01/13/2027 10:00")));
        Assert.Equal(
            MarchFirst + 9 * Hour,
            Opening(ReadTable(Table, new() { DateOrder = DateOrder.Dmy, TimeZone = "Europe/Berlin" }))
        );

        static double Opening(RoutingProblem problem) => problem.Jobs[0].Order.Delivery!.Windows[0].From;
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
        object?[][] readMe =
        [
            ["Hello"],
        ];
        object?[][] vehicles =
        [
            ["id", "capacity"],
            ["van", 5],
        ];
        var file = Xlsx.Of(("Read me", readMe), ("Tabelle2", vehicles), ("Orders", orders));

        var book = (RoutingProblem)ProblemReader.Read(file, new ReadOptions());
        var asText = ReadTable(
            "id,lat,lon,load,from,to\ndepot,52.5,13.4\n17,52.52,13.41,1.234,9:00,2027-03-01 11:00",
            new() { VehicleTable = "id,capacity\nvan,5"u8.ToArray() }
        );

        Assert.Equal(VehiclesAndOrders(asText), VehiclesAndOrders(book));
        Assert.Equal(["the orders come from sheet 'Orders'; not read: 'Read me'"], book.Notes);

        orders[4][4] = "#N/A";
        var refusal = Assert.Throws<InputException>(() =>
            ProblemReader.Read(Xlsx.Of(("Orders", orders)), new ReadOptions())
        );

        Assert.Equal("sheet 'Orders', row 5, column 'Load'", refusal.Errors[0].Path);
    }
}
