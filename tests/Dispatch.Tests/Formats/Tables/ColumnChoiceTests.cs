using System.Text;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Tables;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Formats.TableSamples;

namespace Dispatch.Tests.Formats.Tables;

public class ColumnChoiceTests
{
    private const string Unknown = "Plan\n\"Kto\";Pn;Ws;Ile;Postój (min)\ndepot;52,5;13,4;;\na;52,52;13,41;2;5";

    [Fact]
    public void Chosen_columns_are_read_whatever_their_headings_and_keep_their_units()
    {
        var choices = Choosing("id=Kto", "Latitude=pn", "lon = Ws", "load=Ile", "service=Postój (min)");

        var chosen = ReadTable(Unknown, choices);

        var plain = ReadTable("id,lat,lon,load,service\ndepot,52.5,13.4,,\na,52.52,13.41,2,300");
        Assert.Equal(VehiclesAndOrders(plain), VehiclesAndOrders(chosen));
    }

    [Fact]
    public void A_choice_outranks_a_heading_and_settles_a_tie()
    {
        const string Text = "id,name,x,y,load,load,service\ndepot,depot,0,0,,,\n1,a,1,1,2,3,60";

        var order = ReadTable(Text, Choosing("id=name", "load=load (F)", "none=service")).Jobs[0].Order;

        Assert.Equal(("a", 3, 0), (order.Id, order.Load[0], order.Delivery!.Service));
        Assert.Equal("""{"id":"1","load":"2","service":"60"}""", order.Meta!.Value.GetRawText());
        Assert.Equal(
            ["load (E)", "load (F)"],
            SurveyOf(Encoding.UTF8.GetBytes(Text)).Orders.Columns[4..6].Select(column => column.Heading)
        );
    }

    [Theory]
    [InlineData("lat", "expected FIELD=HEADING")]
    [InlineData("lattitude=Pn", "did you mean 'lat")]
    [InlineData("id=Kto;lat=Nord", "unknown column 'Nord'; expected one of Kto, Pn, Ws")]
    [InlineData("lat=Pn;lat=Ws", "'lat' is given twice")]
    [InlineData("lat=Pn;lon=pn", "'Pn' is given twice")]
    [InlineData("lat=Nord", "no line near the top")]
    [InlineData("lat=Pn;lon=Ws;vehicle.id=Kto", "no table of them")]
    public void A_bad_choice_is_named(string choices, string message)
    {
        var error = Assert.Throws<InputException>(() => ReadTable(Unknown, Choosing(choices.Split(';'))));

        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void A_table_with_no_known_heading_still_shows_its_columns()
    {
        var columns = SurveyOf(Encoding.UTF8.GetBytes(Unknown)).Orders.Columns;

        Assert.Equal(["Kto", "Pn", "Ws", "Ile", "Postój (min)"], columns.Select(column => column.Heading));
        Assert.All(columns, column => Assert.Null(column.Field));
        Assert.Equal(["52,5", "52,52"], columns[1].Samples);
    }

    [Fact]
    public void A_survey_shows_both_tables_as_they_are_finally_read()
    {
        object?[] heading = ["Ref", "lat", "lon", "Weight (kg)", "Type", "Due"];
        var workbook = Xlsx.Of(
            ("Monday", [heading, ["a", 52.5, 13.4, 2, "fragile", new DateTime(2027, 3, 1, 9, 0, 0)]]),
            (
                "Vans",
                [
                    ["Plate", "Ladung"],
                    ["B-1", 900],
                ]
            )
        );

        var survey = SurveyOf(workbook, Choosing("vehicle.capacity=Ladung"));

        Assert.Equal(["id", "lat", "lon", "weight", null, "to"], survey.Orders.Columns.Select(column => column.Field));
        Assert.Equal(["id", "capacity"], survey.Vehicles!.Columns.Select(column => column.Field));
        Assert.Equal(("kg", "weight"), (survey.Orders.Columns[3].Unit, survey.Loads.Single()));
        Assert.Equal((false, true, true), (survey.HasDepot, survey.HasTimes, survey.HasDates));
    }

    [Fact]
    public void Every_field_that_a_mapping_offers_can_be_chosen_by_its_name()
    {
        foreach (var vocabulary in new[] { OrderTable.Vocabulary, VehicleTable.Vocabulary })
        {
            string[] texts = [.. vocabulary.Fields.Select((field, at) => $"{field.Name}={at}")];
            var choices = ColumnChoice.Read(texts, vocabulary, ofVehicles: false);
            Assert.Equal(vocabulary.Fields, choices.Select(choice => choice.Field));
        }
    }

    private static TableOptions Choosing(params string[] columns) => new() { Columns = columns };
}
