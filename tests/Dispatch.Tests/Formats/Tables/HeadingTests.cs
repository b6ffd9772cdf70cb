using System.Text;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Formats.TableSamples;

namespace Dispatch.Tests.Formats.Tables;

/// <summary>Headings that are known by their words, and what is said of the columns.</summary>
public class HeadingTests
{
    private static readonly TableOptions Flags = new() { Depot = "52.5,13.4", Capacity = "10" };

    [Theory]
    [InlineData("CUSTOMER_CODE,CUSTOMER_LATITUDE,CUSTOMER_LONGITUDE,TOTAL_WEIGHT_KG,WindowStart,WindowEnd,SvcTimeMin")]
    [InlineData("point_id,geo.lat,geo.lng,package_weight,delivery_window_start,delivery_deadline,unloading_time_mins")]
    [InlineData("Kundennr.,Breitengrad,Längengrad,Bruttogewicht,Zeitfenster von,Zeitfenster bis,Entladezeit (Min.)")]
    [InlineData("Commande,Latitude client,Longitude client,Poids (kg),Heure de début,Heure de fin,Durée (minutes)")]
    [InlineData("id_pedido,latitud,longitud,peso_kg,franja_inicio,franja_fin,tiempo_servicio_min")]
    [InlineData("Código,Latitude,Longitude,Peso líquido,Início da janela,Fim da janela,Tempo de atendimento (min)")]
    [InlineData("Klantnummer,Breedtegraad,Lengtegraad,Totaalgewicht,Starttijd,Eindtijd,Lostijd (minuten)")]
    [InlineData("Ref,Lat,Lon,Kilos,Window (start),Window (end),Service time in minutes")]
    public void A_field_is_known_by_its_words(string headings)
    {
        const string Rows = "\na,52.52,13.41,3,9:00,11:00,5\nb,52.53,13.42,4,10:00,12:00,10";

        var plain = ReadTable($"id,lat,lon,weight,from,to,service (min){Rows}", Flags);

        Assert.Equal(VehiclesAndOrders(plain), VehiclesAndOrders(ReadTable(headings + Rows, Flags)));
    }

    [Theory]
    [InlineData("order_date", "2027-03-01")]
    [InlineData("unit_weight", "3")]
    [InlineData("total_amount", "19.99")]
    [InlineData("service_charge", "5")]
    [InlineData("priority_score", "7")]
    [InlineData("phone_number", "555")]
    [InlineData("weight_class", "2")]
    [InlineData("package_weight", "heavy")]
    [InlineData("actual_start_time", "9:00")]
    [InlineData("store_latitude", "52.1")]
    [InlineData("delivery_type", "express")]
    [InlineData("day", "3")]
    [InlineData("van", "V1")]
    [InlineData("van", "7")]
    [InlineData("tot", "3500")]
    public void A_column_that_only_shares_a_word_with_a_field_is_not_read(string heading, string cell)
    {
        var file = Encoding.UTF8.GetBytes($"coordinates,{heading},name\n\"52.5,13.4\",{cell},a");

        Assert.Null(SurveyOf(file).Orders.Columns[1].Field);
    }

    [Fact]
    public void Van_beside_tot_starts_a_window_even_in_bare_numbers()
    {
        var windows = ReadTable("id,x,y,van,tot\ndepot,0,0\na,1,1,60,90").Jobs[0].Order.Delivery!.Windows;

        Assert.Equal((60, 90), (windows[0].From, windows[0].To));
    }

    [Fact]
    public void Priorities_that_may_count_down_get_a_warning() =>
        Assert.Contains(
            "priority 1 is the lowest",
            Assert.Single(ReadTable("id,x,y,priority\ndepot,0,0\na,1,1,1\nb,2,2,3").Notes)
        );

    [Fact]
    public void One_line_says_how_the_columns_were_read() =>
        Assert.Equal(
            ["columns are read as: id='Kunde', lat, lon='GPS_LONG', weight='Gewicht (kg)' in kg"],
            ReadTable("Kunde,lat,GPS_LONG,Gewicht (kg)\na,52.52,13.41,3", Flags).Notes
        );

    [Theory]
    [InlineData("SLA time", "11:00", "looks like a deadline, and is not used; to use it, give --column 'to=SLA time'")]
    [InlineData(
        "item_weight",
        "3",
        "looks like a weight, and is not used; to use it, give --column weight=item_weight"
    )]
    [InlineData("depot", "North", "looks like a depot, and is not used; add a row of the kind 'depot'")]
    [InlineData(
        "service",
        "10",
        "is read as seconds, and is at most 10; for minutes, give --column service_min=service"
    )]
    public void A_limit_that_may_be_lost_gets_a_warning(string heading, string cell, string warning) =>
        Assert.Contains(ReadTable($"lat,lon,load,{heading}\n52.52,13.41,1,{cell}", Flags).Notes, note =>
            note.StartsWith($"warning: '{heading}' {warning}", StringComparison.Ordinal)
        );

    [Theory]
    [InlineData("Kto;Ulica\na;Długa 1", "The columns are 'Kto', 'Ulica'")]
    [InlineData("name,address\nShop,High Street 1", "The columns are 'name', 'address'")]
    [InlineData("Type\tStreet\tTown\nShop\tHigh Street 1\tLeeds", "The columns are 'Type', 'Street', 'Town'")]
    [InlineData("a_lat,b_lat,lon\n1,2,3", "choose one, as in --column lat=b_lat")]
    [InlineData(
        "id,x,y,priority\na,1,1,gold",
        "found 'gold'; correct it, or leave the column unread with --column none="
    )]
    [InlineData("id,name,x,y\n7,Main warehouse,0,0\n8,Shop,1,1", "if it is row 2, give --depot '7'")]
    public void A_refusal_says_how_to_go_on(string text, string advice) =>
        Assert.Contains(advice, Assert.Throws<InputException>(() => ReadTable(text)).Message);

    [Fact]
    public void Without_their_repeated_ids_orders_go_by_their_rows()
    {
        var flags = new TableOptions { Depot = "0,0", Columns = ["none=order"] };

        var jobs = ReadTable("order,customer,x,y\n7,Bakery,1,1\n7,Bakery,1,1", flags).Jobs;

        Assert.Equal(["2", "3"], jobs.Select(job => job.Id));
    }

    [Fact]
    public void Words_for_priorities_are_ranked_and_an_empty_cell_is_ordinary()
    {
        string[] rising = ["low", "", "High", "EXPRESS", "urgente", "Critical priority"];

        var jobs = ReadTable($"x,y,Prio\n1,1,{string.Join("\n1,1,", rising)}", new() { Depot = "0,0" }).Jobs;

        Assert.Equal([10, 30, 60, 70, 80, 100], jobs.Select(job => job.Order.Priority));
    }

    [Fact]
    public void Flags_name_a_column_its_unit_and_the_row_of_the_depot()
    {
        using var folder = new CliFolder().With("orders.csv", "Nr,O,N,Halt\n0,0,0,\n1,3,4,2");

        var solved = folder.Run(
            "solve orders.csv --column x=O --column y=N --column service_min=Halt --depot 0 --iterations 5 --format csv"
        );

        Assert.Contains("1,1,delivery,1,3,4,00:00:05,00:00:05,00:02:05", solved.Output);
    }
}
