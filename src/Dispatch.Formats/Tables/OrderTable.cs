using Dispatch.Contracts;
using static Dispatch.Formats.FieldKind;

namespace Dispatch.Formats;

/// <summary>A table whose rows are orders, and perhaps the depot.</summary>
internal sealed class OrderTable
{
    private static readonly Field Id = new(
        "id",
        Text,
        "orderid orderno ordernumber ordernr order stopid jobid deliveryid shipmentid taskid reference ref "
            + "customerid customerno customernumber custno locationid nodeid auftrag stop job node no nr number code name customer customername"
    );
    private static readonly Field Kind = new("kind", Text, "type ordertype stoptype jobtype");
    private static readonly Field Skills = new(
        "skills",
        Text,
        "skill requiredskills skillsrequired requires requirements"
    );
    private static readonly Field Priority = new("priority", Number, "prio");
    private static readonly Field Prize = new("prize", Number, "penalty");
    private static readonly Field Date = new("date", Time, "deliverydate day datum");
    private static readonly Field ReadyAt = new("ready_at", Time, "release releasetime");
    private static readonly Field MaxLate = new("max_late", Number, "maxlateness");
    private static readonly VisitFields Stop = VisitFields.Usual.Select(field =>
        field.OrOf("delivery", "dropoff", "drop", "destination", "dest")
    );
    private static readonly VisitFields Pickup = VisitFields.Usual.Select(field => field.Of("pickup", "origin"));
    private static readonly string[] Deliveries = ["delivery", "deliver", "dropoff", "drop"];
    private static readonly string[] Pickups = ["pickup", "collect", "collection"];
    private static readonly string[] Totals = ["total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt"];

    private readonly Table table;
    private readonly (Column Column, string Key)[] carried;
    private readonly Field[] loads;
    private readonly bool hasPickups;

    public OrderTable(Table table)
    {
        this.table = table;
        if (!HasPlaces(table))
            throw table.HeadingError(
                "an order table needs the columns lat and lon, or x and y; addresses are "
                    + $"not looked up. The columns are {table.Describe(table.Columns.Take(30))}"
            );
        // A table that has both keeps its x and y for something else.
        if (table.Has(Stop.Place.Lat) && table.Has(Stop.Place.Lon))
            table.Ignore(Stop.Place.X, Stop.Place.Y, Stop.Place.LatLon);
        IsOnGlobe = !table.Has(Stop.Place.X);
        table.Ignore(
            IsOnGlobe
                ? [Pickup.Place.X, Pickup.Place.Y]
                :
                [
                    Stop.Place.Lat,
                    Stop.Place.Lon,
                    Stop.Place.LatLon,
                    Pickup.Place.Lat,
                    Pickup.Place.Lon,
                    Pickup.Place.LatLon,
                ]
        );
        // A column 'Type' that names no kind of ours is about something else.
        if (
            table[Kind] is { } kind
            && !table.Texts(kind).Select(Vocabulary.Plain).Intersect([.. Pickups, .. Deliveries, "depot"]).Any()
        )
            table.Ignore(Kind);
        if (!table.Columns.Any(column => column.Field is { Kind: Time } field && field != Date))
            table.Ignore(Date);
        loads = [.. LoadFields.All.Where(table.Has)];
        hasPickups = Pickup.All.Any(table.Has);
        carried = table.Carried;
        if (carried.Length > 0)
            Notes.Add(
                $"columns that are not used, and are carried through: {table.Describe(carried.Select(pair => pair.Column))}"
            );
    }

    public static Vocabulary Vocabulary { get; } =
        new([Id, .. Stop.All, .. LoadFields.All, Kind, Skills, Priority, Prize, Date, ReadyAt, MaxLate, .. Pickup.All]);

    public bool IsOnGlobe { get; }

    /// <summary>The fields that give the dimensions of a load, in order.</summary>
    public IReadOnlyList<Field> Loads => loads;

    public List<string> Notes { get; } = [];

    public List<Order> Orders { get; } = [];

    /// <summary>Its windows are the vehicles' shifts.</summary>
    public Visit? Depot { get; private set; }

    /// <summary>A place amid the orders, if they are on the globe.</summary>
    public Place? Middle { get; private set; }

    public static bool HasPlaces(Table table) => table.Has(Stop.Place);

    public static bool NamesPlaces(string[] headings) =>
        headings.Select(heading => Vocabulary.Find(heading)?.Field).Intersect(Stop.Place.All).Any();

    public void Read(TableClock clock)
    {
        Dictionary<string, int> rowOfId = [];
        var lastFullRow = table.Rows.LastOrDefault(row => !Table.IsRemark(row))?.Number ?? int.MaxValue - 1;
        var rows = table.Read(table.Rows.Where(row => !IsFooter(row, lastFullRow)), cells =>
        {
            var row = new TableRow(table, cells, clock);
            var order = Order(row);
            var isDepot = IsDepot(row);
            if (!rowOfId.TryAdd(isDepot ? "depot" : order.Id, row.Number))
                throw row.Error(
                    Id,
                    isDepot
                        ? $"the depot is in row {rowOfId["depot"]} already; give each vehicle its start in a table of vehicles"
                        : $"{Names.Quote(order.Id)} is in row {rowOfId[order.Id]} too"
                );
            if (isDepot)
                Depot = order.Delivery ?? order.Pickup;
            else
                Orders.Add(order);
            return (Cells: cells, Order: order);
        });
        if (Depot?.Service > 0)
            Notes.Add("the depot's service time is not used; start the shift that much later");
        if (!IsOnGlobe)
            return;
        Middle = TablePlaces.Middle(rows.ConvertAll(row => (row.Order.Delivery ?? row.Order.Pickup)!.Place));
        var orderOf = rows.ToDictionary(row => row.Cells.Number, row => row.Order);
        table.Read(rows.Select(row => row.Cells), cells =>
            CheckPlaces(new TableRow(table, cells, clock), orderOf[cells.Number])
        );
    }

    private static bool IsDepot(TableRow row) =>
        new[] { row.Text(Id), row.Text(Kind) }.Any(text => text?.ToLowerInvariant() is "depot" or "dépôt");

    private bool CheckPlaces(TableRow row, Order order)
    {
        var pickupFields = table.Has(Pickup.Place) ? Pickup.Place : Stop.Place;
        foreach (var (visit, fields) in new[] { (order.Delivery, Stop.Place), (order.Pickup, pickupFields) })
        {
            if (visit is not null && TablePlaces.Doubt(visit.Place, Middle) is { } doubt)
                throw row.Error(table.Has(fields.Lat) ? fields.Lat : fields.LatLon, doubt);
        }
        return true;
    }

    /// <summary>A row of totals, or a closing remark. Any other row without a place is an order that must not be lost.</summary>
    private bool IsFooter(SheetRow row, int lastFullRow)
    {
        var text = Array.Find(row.Cells, cell => !cell.IsEmpty).Text;
        bool HasNoPlace() =>
            Stop.Place.All.All(field =>
                table[field] is not { } column || row[column.Index].IsEmpty || row[column.Index].Text == text
            );
        var isTotal =
            text.Length < 20 && Totals.Contains(Vocabulary.Plain(text)) && (row.Number == lastFullRow || HasNoPlace());
        var isRemark = row.Number > lastFullRow + 1 && text.Contains(' ');
        if (isTotal || isRemark)
            Notes.Add($"row {row.Number} ({Names.Quote(text)}) is no order, and is left out");
        return isTotal || isRemark;
    }

    private Order Order(TableRow row)
    {
        var date = row.Date(Date);
        var stop = Visit(row, Stop, date);
        var pickup = hasPickups ? Visit(row, Pickup, date) : null;
        if (stop is null && pickup is null)
            throw row.Error(Stop.Place.All.First(table.Has), "is empty, and every row needs a place");
        var kind = Vocabulary.Plain(row.Text(Kind) ?? "");
        if (
            kind is not ("" or "depot" or "shipment" or "customer" or "order" or "stop")
            && !Pickups.Contains(kind)
            && !Deliveries.Contains(kind)
        )
            throw row.Error(Kind, Names.Unknown("kind", row.Text(Kind)!, ["delivery", "pickup", "depot"]));
        if (Pickups.Contains(kind) && pickup is null)
            (stop, pickup) = (null, stop);
        return new Order(
            row.Id(Id)
                ?? (
                    table.Has(Id) && !IsDepot(row)
                        ? throw row.Error(Id, "is empty, and every order needs an id")
                        : row.Number.ToString()
                )
        )
        {
            Load = Array.ConvertAll(loads, field => row.Amount(field) ?? 0),
            Skills = row.List(Skills),
            Priority = row.Whole(Priority, 0, 100) ?? 0,
            Prize = row.Amount(Prize),
            ReadyAt = row.Time(ReadyAt, date),
            Pickup = pickup,
            Delivery = stop,
            Meta = row.Meta(carried),
        };
    }

    private static Visit? Visit(TableRow row, VisitFields fields, DateOnly? date)
    {
        var place = row.Place(fields.Place);
        var service = row.Duration(fields.Service) ?? 0;
        var setup = row.Duration(fields.Setup) ?? 0;
        var windows = row.Windows(fields.Windows, date);
        if (place is not null)
            return new Visit(place)
            {
                Service = service,
                Setup = setup,
                Windows = windows,
                MaxLate = row.Duration(MaxLate),
            };
        return
            (service + setup > 0 || windows.Length > 0) && row.Place((fields == Stop ? Pickup : Stop).Place) is not null
            ? throw row.Error(
                fields.All.First(field => row.Text(field) is not null),
                $"is given, but the {(fields == Stop ? "delivery" : "pickup")} has no place"
            )
            : null;
    }
}
