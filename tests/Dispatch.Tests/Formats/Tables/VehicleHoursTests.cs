using System.Text;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Reading;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Sheets;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Formats.TableSamples;

namespace Dispatch.Tests.Formats.Tables;

/// <summary>Hours that repeat, from a table. 5 March 2027 is a Friday.</summary>
public class VehicleHoursTests
{
    private const string ThreeDays =
        "id,x,y,date,window\ndepot,0,0,,\nfri,9,0,2027-03-05,9:00-11:00\nsat,8,0,2027-03-06,\nsun,7,0,2027-03-07,\n";
    private const string Undated = "id,x,y\ndepot,0,0\na,9,0\n";
    private const string Rota = "id,shift,days\nvan,8:00-17:00,Mon-Fri\nrelief,9:00-13:00,Sat\n";

    [Theory]
    [InlineData("Mon-Fri", "Mon Tue Wed Thu Fri")]
    [InlineData("monday to Wednesday and Sun.", "Mon Tue Wed Sun")]
    [InlineData("Sa – Mo", "Mon Sat Sun")]
    [InlineData("Tues/Thurs", "Tue Thu")]
    [InlineData("Di, Do; So", "Tue Thu Sun")]
    [InlineData("1-3, 7", "Mon Tue Wed Sun")]
    [InlineData("Weekends", "Sat Sun")]
    [InlineData("T", "")]
    [InlineData("Mon-", "")]
    [InlineData("0-4", "")]
    public void Days_are_read_as_people_list_them(string text, string days) =>
        Assert.Equal(days, string.Join(' ', WeekdayText.Parse(text) ?? []));

    [Fact]
    public void Each_order_is_served_on_its_date_by_a_vehicle_that_works_then()
    {
        var plan = Quick.Solve(ReadTable(ThreeDays, Flags(Rota))).Plan!;

        Assert.Equal(
            ["van fri", "relief sat"],
            plan.Routes!.Select(route => $"{route.Vehicle} {route.Stops[0].Order}")
        );
        Assert.Equal(MarchFirst + (5 * 24 + 9) * Hour, plan.Routes![1].Departure);
        Assert.Equal("sun", Assert.Single(plan.Unassigned).Order);
    }

    /// <summary>It opens as Saturday's shift ends, and Friday's would miss it by 20 hours.</summary>
    [Theory]
    [InlineData("2027-03-06,13:00-14:00", "nothing else to do; 'relief' ends 30 s after its shift")]
    [InlineData("2027-03-07,13:00-14:00", "no shift that is planned lasts until it is due")]
    public void A_reason_names_the_shift_of_the_orders_own_day(string due, string detail)
    {
        var plan = Quick.Solve(ReadTable($"{ThreeDays}late,30,0,{due}\n", Flags(Rota))).Plan!;

        Assert.Contains(detail, plan.Unassigned.Single(order => order.Order == "late").Detail);
    }

    [Theory]
    [InlineData(5, "van")]
    [InlineData(6, "relief")]
    public void The_date_flag_says_who_works(int day, string vehicle)
    {
        var problem = ReadTable(Undated, Flags(Rota) with { Date = new DateOnly(2027, 3, day) });

        Assert.Equal(vehicle, Assert.Single(problem.Duties()).Vehicle.Id);
    }

    [Fact]
    public void With_no_date_every_vehicle_works_and_a_note_says_so()
    {
        var problem = ReadTable(Undated, Flags(Rota));

        Assert.Equal([8 * Hour, 9 * Hour], problem.Duties().Select(duty => duty.Ready));
        Assert.Contains("--date", Assert.Single(problem.Notes));
    }

    [Theory]
    [InlineData("8:00-17:00", "")]
    [InlineData(null, "8:00-17:00")]
    public void One_van_keeps_its_number_on_every_day_of_a_flag_or_a_depot_window(string? shift, string depotWindow)
    {
        var table = ThreeDays.Replace("depot,0,0,,", $"depot,0,0,,{depotWindow}");
        var problem = Quick.Read(table, new ReadOptions(Vehicles: 1) { Table = new TableOptions { Shift = shift } });

        var result = Quick.Solve(problem);

        Assert.Equal([(1, 0), (1, 1), (1, 2)], result.Routes!.Select(route => (route.Vehicle, route.Shift)));
        Assert.True(Quick.Verify(problem, Json.ToText(result)).Feasible);
    }

    [Fact]
    public void A_fleet_gets_the_times_of_day_and_their_zone()
    {
        var flags = Flags("id,shift,days,break from,break to,last pickup\nowl,22:00-6:00,Sat,1:00,1:30,4:00\n");

        var events = FleetSeed.Of(ReadTable(ThreeDays, flags with { TimeZone = "Europe/Berlin" }), "f").Events;

        var vehicle = Json.ToText(events.OfType<VehicleAdded>().Single().Vehicle).Replace('"', '\'');
        Assert.Equal("Europe/Berlin", events.OfType<FleetConfigured>().Single().TimeZone);
        Assert.Contains("'shifts':[['22:00:00','06:00:00']],'days':['sat'],'lastPickup':'04:00:00'", vehicle);
        Assert.Contains("'service':1800,'windows':[['01:00:00','01:00:00']]", vehicle);
    }

    [Fact]
    public void Hours_repeat_at_the_offset_of_the_orders()
    {
        const string Orders = "id,x,y,from\ndepot,0,0,\na,9,0,2027-03-05T09:00+02:00\n";

        Assert.Equal(MarchFirst + (4 * 24 + 6) * Hour, ReadTable(Orders, Flags(Rota)).Duties().First().Ready);
    }

    [Fact]
    public void A_column_that_counts_days_is_carried_through() =>
        Assert.Null(ReadTable(ThreeDays, Flags("id,shift,days\nvan,8:00-17:00,5\n")).Vehicles[0].Days);

    [Theory]
    [InlineData("8:00-17:00,Mon-Fry", "days", "expected days such as Mon-Fri")]
    [InlineData("2027-03-05 8:00-17:00,Fri", "days", "needs a shift that is times of day")]
    [InlineData("5:00-9:00|22:00-6:00,Fri", "shift", "runs into the next day's first shift")]
    [InlineData("18:00-8:00,Fri", "shift", "8 the next morning as 32:00")]
    [InlineData("8:00-8:00,Fri", "shift", "ends when it starts")]
    public void A_mistake_has_a_place_and_a_cause(string cells, string column, string cause)
    {
        var error = Assert.Throws<InputException>(() => ReadTable(ThreeDays, Flags($"{Rota}x,{cells}\n"))).Errors[0];

        Assert.EndsWith($"row 4, column '{column}'", error.Path);
        Assert.Contains(cause, error.Message);
    }

    private static TableOptions Flags(string vehicles) => new() { VehicleTable = Encoding.UTF8.GetBytes(vehicles) };
}
