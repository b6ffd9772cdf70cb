using System.Text;
using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Formats.TableSamples;

namespace Dispatch.Tests.Formats.Tables;

/// <summary>Times are given in hours after the midnight that starts 1 March, so 25 is 1:00 the next morning.</summary>
public class NightShiftTests
{
    private const string Night = "22:00-06:00";
    private const string DayAndNight = "id,shift\nday,8:00-17:00\nnight,22:00-6:00";

    private static readonly TableOptions OnMarchFirst = new() { Date = new DateOnly(2027, 3, 1) };

    [Theory]
    [InlineData("window", "01:00-04:00", "25-28")]
    [InlineData("window", "23:00-02:00", "23-26")]
    [InlineData("window", "0:00-2:00|22:00-23:00", "22-23 24-26")]
    [InlineData("window", "5:00-18:00", "29-42")]
    [InlineData("window", "5:00-23:00", "5-23")]
    [InlineData("window", "20:00-21:00", "20-21")]
    [InlineData("window", "2027-03-01 1:00-4:00", "1-4")]
    [InlineData("to", "7:00", "0-31")]
    [InlineData("to", "21:00", "0-21")]
    [InlineData("from", "2:00", "26-")]
    [InlineData("from", "20:00", "20-")]
    [InlineData("from (min),to (min)", "60,240", "25-28")]
    [InlineData("from (min),to (min)", "1380,120", "23-26")]
    [InlineData("date,window", "2027-03-01,1:00-4:00", "25-28")]
    [InlineData("date,window", "2027-03-02,1:00-4:00", "25-28")]
    [InlineData("date", "2027-03-01", "0-30")]
    public void An_orders_small_hours_are_those_of_the_night(string headings, string cells, string hours) =>
        Assert.Equal(hours, InHours(OrderOf(headings, cells, OnMarchFirst with { Shift = Night }).Delivery!.Windows));

    [Theory]
    [InlineData("window", "1:00-4:00", "25-28")]
    [InlineData("window", "5:00-9:00", "5-9")]
    [InlineData("from", "5:00", "5-")]
    public void Beside_a_day_shift_only_what_that_would_miss_is_moved(string heading, string cell, string hours) =>
        Assert.Equal(hours, InHours(OrderOf(heading, cell, Vehicles(DayAndNight)).Delivery!.Windows));

    [Theory]
    [InlineData("id,shift\nnight,22:00-6:00", "2:00,", 26)]
    [InlineData("id,shift\nnight,22:00-6:00", "20:00,", 20)]
    [InlineData(DayAndNight, "2:00,", 2)]
    [InlineData(DayAndNight, "2:00,3:00-4:00", 26)]
    public void Goods_may_be_ready_in_the_night(string vehicles, string cells, double hour) =>
        Assert.Equal(MarchFirst + hour * Hour, OrderOf("ready at,window", cells, Vehicles(vehicles)).ReadyAt);

    [Theory]
    [InlineData("22:00-6:00", "22-30")]
    [InlineData("22:00-1:00|2:00-6:00", "22-25 26-30")]
    [InlineData("22:00-23:30|0:30-6:00", "22-23.5 24.5-30")]
    public void A_vehicles_own_times_follow_the_start_of_its_shift(string shift, string hours)
    {
        var flags = Vehicles($"id,shift,break,break from,break to,last pickup\nv,{shift},600,2:00,3:00,4:00");

        var vehicle = ReadTable("id,x,y\ndepot,0,0\na,1,1", flags).Vehicles[0];

        Assert.Equal((hours, "26-27"), (InHours(vehicle.Shifts), InHours(vehicle.Breaks[0].Windows)));
        Assert.Equal(new Moment(MarchFirst + 28 * Hour), vehicle.LastPickup);
    }

    [Theory]
    [InlineData(null, null)]
    [InlineData("2027-03-01", null)]
    [InlineData("2027-03-01", "id,shift,days\nv,22:00-6:00,Mon")]
    public void One_route_serves_both_sides_of_midnight(string? date, string? rota)
    {
        var flags = (rota is null ? new TableOptions() : Vehicles(rota)) with
        {
            Date = TableOptions.ParseDate("", date),
        };
        var problem = ReadTable($"id,x,y,window\ndepot,0,0,{Night}\na,1,1,1:00-4:00\nb,2,2,22:30-23:00", flags);

        var route = Assert.Single(Quick.Solve(problem).Plan!.Routes!);

        Assert.Equal(["b", "a"], route.Stops.Select(stop => stop.Order));
        Assert.Contains("past midnight", Assert.Single(problem.Notes));
    }

    [Fact]
    public void The_night_in_which_the_clocks_go_forward_is_an_hour_shorter()
    {
        var flags = new TableOptions
        {
            Shift = Night,
            Date = new DateOnly(2027, 3, 27),
            TimeZone = "Europe/Berlin",
        };

        var shift = ReadTable("id,x,y\ndepot,0,0\na,1,1", flags).Vehicles[0].Shifts.Single();

        Assert.Equal(7 * Hour, shift.To - shift.From);
    }

    private static TableOptions Vehicles(string table) =>
        OnMarchFirst with
        {
            VehicleTable = Encoding.UTF8.GetBytes(table),
        };

    private static Order OrderOf(string headings, string cells, TableOptions flags) =>
        ReadTable($"id,x,y,{headings}\ndepot,0,0\na,1,1,{cells}", flags).Jobs[0].Order;

    private static string InHours(Window[] windows) =>
        string.Join(' ', windows.Select(window => $"{InHours(window.From)}-{InHours(window.To)}"));

    private static double? InHours(double time) => time < Window.EndOfTime ? (time - MarchFirst) / Hour : null;
}
