using System.Text;
using Dispatch.Contracts.Reading;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Formats.TableSamples;

namespace Dispatch.Tests.Formats.Tables;

/// <summary>Loads, the capacities that limit them, and the units of both.</summary>
public class LoadLimitTests
{
    [Theory]
    [InlineData("Weight (t)", "max weight (kg)\nvan,1000", 1)]
    [InlineData("weight_kg", "capacity_tons\nvan,1.1", 1100)]
    [InlineData("kg", "Payload (lbs)\nvan,1000", 453.59237)]
    [InlineData("Gesamtgewicht in KG", "Nutzlast\nvan,\"1,5 t\"", 1500)]
    [InlineData("demand_tonnes", "capacity_kg\nvan,500", 0.5)]
    [InlineData("Volume (litres)", "Capacity m³\nvan,2", 2000)]
    [InlineData("\"Weight (gross, kg)\"", "capacity\n,(t)\nvan,2", 2000)]
    [InlineData("weight (kg)", "capacity (t),range\n,-,km\nvan,2,9", 2000)]
    [InlineData("package_weight", "capacity\nvan,10", 10)]
    [InlineData("demand", "max weight\nvan,10\nTotal,10", 10)]
    public void A_capacity_is_brought_into_the_unit_of_its_load(string load, string vehicles, double capacity)
    {
        var problem = Read($"{load}\na,1,1,2", vehicles);

        Assert.Equal([capacity], Assert.Single(problem.Vehicles).Capacity);
        Assert.Equal([2], problem.Jobs[0].Order.Load);
    }

    [Fact]
    public void A_range_that_is_too_short_to_be_metres_gets_a_warning()
    {
        var flags = new TableOptions { VehicleTable = "id,range\nvan,150"u8.ToArray() };

        var notes = ReadTable("id,lat,lon\ndepot,52.5,13.4\na,52.6,13.4", flags).Notes;

        Assert.EndsWith("for km, give --column vehicle.max_distance_km=range", notes[^1]);
    }

    [Fact]
    public void Cells_are_brought_into_the_unit_of_their_column()
    {
        var problem = Read("weight\na,1,1,2 kg\nb,1,1,500g\nc,1,1,1.5 Tonnes\nd,1,1,1 200 kg", "capacity\nvan,2 t");

        Assert.Equal([2, 0.5, 1500, 1200], problem.Jobs.Select(job => job.Order.Load[0]));
        Assert.Equal([2000], problem.Vehicles[0].Capacity);
    }

    [Fact]
    public void A_workbook_may_show_the_unit_in_a_number_format()
    {
        object?[] order = [1, 1, new Xlsx.Tonnes(2)];
        var flags = new TableOptions { Depot = "0,0", Capacity = "500kg" };

        var problem = (RoutingProblem)
            ProblemReader.Read(
                Xlsx.Of(
                    (
                        "Orders",
                        [
                            ["x", "y", "weight"],
                            order,
                        ]
                    )
                ),
                new() { Table = flags }
            );

        Assert.Equal([0.5], problem.Vehicles[0].Capacity);
    }

    [Fact]
    public void Capacities_find_their_loads_by_their_units()
    {
        var problem = Read("Load (kg),Load (l)\na,1,1,2,3", "Capacity (m3),Capacity (t)\nvan,4,5");

        Assert.Equal([5000, 4000], problem.Vehicles[0].Capacity);
    }

    [Theory]
    [InlineData("Weight (t)", "1500kg", new[] { 1.5 })]
    [InlineData("weight (kg),volume (m3)", "500 l,1t", new[] { 1000, 0.5 })]
    [InlineData("item_count,weight", "900", new[] { 900, 1e12 })]
    public void The_flag_takes_units_and_is_not_led_astray_by_a_guessed_load(string loads, string flag, double[] limits)
    {
        var cells = string.Join(',', loads.Split(',').Select(_ => 1));

        var problem = ReadTable($"x,y,{loads}\n1,1,{cells}", new() { Depot = "0,0", Capacity = flag });

        Assert.Equal(limits, problem.Vehicles[0].Capacity);
    }

    [Theory]
    [InlineData(
        "Weight (kg)\na,1,1,2",
        "Capacity (m3)\nvan,9",
        "'Capacity (m3)' in m3 cannot be compared with the orders' 'Weight (kg)' in kg"
    )]
    [InlineData("weight\na,1,1,2", "max volume\nvan,9", "'max volume' cannot be compared with the orders' 'weight'")]
    [InlineData("parcels\na,1,1,2", "capacity_kg\nvan,9", "cannot be compared with the orders' 'parcels'")]
    [InlineData("weight (lb)\na,1,1,2", "capacity (tons)\nvan,9", "in tons cannot be compared")]
    [InlineData("weight (st)\na,1,1,2", "capacity (kg)\nvan,9", "'weight (st)' in st")]
    [InlineData("weight\na,1,1,2 kg\nb,1,1,2 t\nc,1,1,2", "capacity\nvan,9", "has both kg and t")]
    [InlineData("heft\na,1,1,2", "capacity\nvan,9", "--column load=HEADING")]
    [InlineData("weight\na,1,1,2", "max weight,max volume\nvan,9,9", "--column 'vehicle.none=max volume'")]
    [InlineData("weight,volume\na,1,1,2,2", "capacity\nvan,9", "--column vehicle.max_weight=capacity")]
    [InlineData("weight\na,1,1,2", "capacity (t)\n,kg\nvan,9", "says kg, but the heading says t")]
    public void A_limit_that_fits_no_load_is_refused(string orders, string vehicles, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(orders, vehicles)).Message);

    [Theory]
    [InlineData("Weight (t)\na,1,1,2", "'capacity' and the orders' 'Weight (t)' are both taken to be in t")]
    [InlineData("quantity,weight\na,1,1,2,2", "the capacity limits 'quantity', and not 'weight'")]
    public void What_is_taken_for_granted_is_told(string orders, string note) =>
        Assert.Contains(note, Read(orders, "capacity\nvan,9").Notes);

    [Fact]
    public void Vehicles_with_only_a_name_are_kept_and_warned_of()
    {
        var problem = Read("load\na,1,1,2", "capacity\nVan 1,9\nVan 2,\nVan 3,\n\nPrinted on Monday");

        Assert.Equal(["Van 1", "Van 2", "Van 3"], problem.Vehicles.Select(vehicle => vehicle.Id));
        Assert.Contains(problem.Notes, note => note.Contains("no limit, in these rows of the vehicles: 3, 4;"));
    }

    [Fact]
    public void A_distance_is_brought_into_metres()
    {
        var vehicles = Read("load\na,1,1,2", "Range\nvan,10 miles\nbike,500 m").Vehicles;

        Assert.Equal([16_093.44, 500], vehicles.Select(vehicle => Math.Round(vehicle.MaxDistance!.Value, 3)));
    }

    private static RoutingProblem Read(string orders, string vehicles) =>
        ReadTable($"id,x,y,{orders}", new() { Depot = "0,0", VehicleTable = Encoding.UTF8.GetBytes($"id,{vehicles}") });
}
