using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Formats.Sheets;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Formats.Results;

public class StopWorkbookTests
{
    [Fact]
    public void Each_driver_gets_a_sheet_and_so_do_the_unassigned_orders()
    {
        using var folder = new CliFolder()
            .With("orders.csv", "id,x,y,load,note\ndepot,0,0\n007,3,4,2,=1+1\nb,-3,-4,1\nc,1,1,9")
            .With("vans.csv", "id,capacity,shift\nA/B,2,8:00-9:00\na?b,1,8:00-9:00");

        var run = folder.Run("solve orders.csv --vehicles vans.csv --iterations 20 --format xlsx --output plan.xlsx");

        var sheets = Workbook.Read(File.ReadAllBytes(folder.PathOf("plan.xlsx")));
        Assert.Equal(0, run.Status);
        Assert.Equal(["A_B", "a_b (2)", "Unassigned"], sheets.Select(sheet => sheet.Name));

        var stop = sheets[0].Rows[2];
        Assert.Equal("A/B,1,delivery,007,3,4,08:00:05,08:00:05,08:00:05,0,,=1+1", string.Join(',', stop.Texts));
        Assert.Equal((null, 3), (stop[3].Number, stop[4].Number));
        Assert.Equal("c", sheets[2].Rows[1][3].Text);
    }

    [Fact]
    public void Minutes_after_midnight_come_back_as_times_of_day()
    {
        var problem = TableSamples.ReadTable("id,lat,lon,from (min)\ndepot,52.5,13.4\na,52.6,13.4,570");

        var sheets = Workbook.Read(StopWorkbookWriter.Write(Quick.Solve(problem), problem));

        Assert.Equal("09:30:00", sheets[0].Rows[2][7].Text);
    }

    [Fact]
    public void Dated_times_are_local_and_remarks_are_in_words()
    {
        var problem = TableSamples.ReadTable(
            "id,lat,lon,window,max late\ndepot,52.5,13.4,8:00-17:00\nlate,52.5,13.4,7:00-7:47:30,1 h\n"
                + "missed,52.5,13.4,1:00-2:56",
            new TableOptions { Date = new DateOnly(2027, 3, 1), TimeZone = "Europe/Berlin" }
        );

        var sheets = Workbook.Read(StopWorkbookWriter.Write(Quick.Solve(problem), problem));

        var stop = sheets[0].Rows[2];
        Assert.Equal(("2027-03-01 08:00:00", "12 min 30 s late"), (stop[6].Text, stop[10].Text));
        Assert.EndsWith("reaches 'missed' 5 h 4 min after its window closes", sheets[1].Rows[1][10].Text);
    }
}
