using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>A table whose rows are orders, and perhaps the depot.</summary>
internal sealed class OrderTable
{
    private const int MostColumnsListed = 30;

    private static readonly Field Id = Field.Text(
        "id",
        "orderid orderno ordernumber ordernr order stopid jobid deliveryid shipmentid taskid reference ref "
            + "customerid customerno customernumber custno locationid nodeid auftrag stop job node "
            + "no nr number code name customer customername"
    );
    private static readonly Field Skills = Field.Text(
        "skills",
        "skill requiredskills skillsrequired requires requirements"
    );
    private static readonly Field Prize = Field.Number("prize", "penalty");
    private static readonly Field Date = Field.Time("date", "deliverydate day datum");
    private static readonly Field ReadyAt = Field.Time("ready_at", "release releasetime");
    private static readonly PlaceFields OwnDepot = PlaceFields.Usual.Select(field => field.Qualified("depot"));

    /// <summary>The row's main stop: its delivery, unless its kind makes it a pickup.</summary>
    private static readonly VisitFields Stop = VisitFields.Usual.Select(field =>
        field.OptionallyQualified("delivery", "dropoff", "drop", "destination", "dest")
    );
    private static readonly VisitFields Pickup = VisitFields.Usual.Select(field => field.Qualified("pickup", "origin"));

    private readonly Table table;
    private readonly CarriedColumns carried;
    private readonly bool hasPickups;
    private readonly PriorityColumn priorities;

    /// <summary>The id of the row that the user has made the depot, if any.</summary>
    private readonly string? chosenDepot;

    /// <summary>Its kinds tell only depots from the rest, which are deliveries.</summary>
    private readonly bool hasOtherKinds;

    private readonly List<SheetRow> rowsOfOrders = [];

    private RowTimes? depotTimes;

    /// <param name="table">Loses the fields that turn out to be about something else.</param>
    /// <param name="depotFlag">A place, or the id of the depot's row.</param>
    public OrderTable(Table table, string? depotFlag = null)
    {
        this.table = table;
        table.EnsureColumnsAreClear();
        if (!HasPlaces(table))
            throw LacksPlaces(table);

        IgnoreDoubtfulGuesses();
        IgnoreSpareCoordinates();
        IgnoreUnrelatedColumns();
        chosenDepot = table[Id] is { } ids && table.Texts(ids).Contains(depotFlag) ? depotFlag : null;
        Depots = new TableDepots(IsOnGlobe);
        DepotNames = [.. table.Rows.Select(row => new TableRow(table, row)).Where(IsDepot).Select(DepotName)];
        TableDepots.IgnoreUnlessUsed(table, DepotNames);
        Loads = LoadFields.In(table);
        Limits = new LoadLimits(Array.ConvertAll(Loads, load => LoadSide.Of(table, table[load]!, load)));
        hasPickups = Pickup.All.Any(table.Has);
        carried = new CarriedColumns(table);
        priorities = new PriorityColumn(table);

        var otherKinds = KindColumn.NoteOnOtherWords(table);
        hasOtherKinds = otherKinds is not null;
        Notes = [.. ColumnNotes.ForOrders(table).Append(priorities.Note).Append(otherKinds).OfType<string>()];
    }

    public static Vocabulary Vocabulary { get; } =
        new([
            Id,
            .. Stop.All,
            .. LoadFields.All,
            KindColumn.Field,
            Skills,
            PriorityColumn.Field,
            Prize,
            Date,
            ReadyAt,
            .. RuleFields.All,
            .. Pickup.All,
            TableDepots.Column,
            .. OwnDepot.All,
        ]);

    public bool IsOnGlobe => !table.Has(Stop.Place.X);

    /// <summary>The fields that give the dimensions of a load, in order.</summary>
    public Field[] Loads { get; }

    public LoadLimits Limits { get; }

    public bool HasChosenDepot => chosenDepot is not null;

    public List<string> Notes { get; }

    public List<Order> Orders { get; } = [];

    /// <summary>The first depot's row, if there is one.</summary>
    public Visit? Depot { get; private set; }

    public string[] DepotNames { get; }

    public TableDepots Depots { get; }

    /// <summary>A place amid the orders, if they are on the globe.</summary>
    public Place? Middle { get; private set; }

    public static bool HasPlaces(Table table) => table.Has(Stop.Place);

    public static bool HasDepotRow(Table table) => table.Rows.Any(row => SaysDepot(new TableRow(table, row)));

    /// <summary>The error for a table without places, or for a file with nothing like a table.</summary>
    public static InputException LacksPlaces(Table? table) =>
        table?.HeadingError(
            "an order table needs the columns lat and lon, or x and y; addresses are not looked up. "
                + $"The columns are {table.Describe(table.Columns.Take(MostColumnsListed))}. "
                + "If two of them give the place, name them with --column lat=HEADING --column lon=HEADING"
        )
        ?? new InputException("", "no sheet has a heading for orders, such as id, lat, lon, load, service");

    /// <summary>Whether any of these headings names a coordinate.</summary>
    public static bool NamesPlaces(string[] headings) =>
        headings.Select(heading => Vocabulary.Find(heading)?.Field).Intersect(Stop.Place.All).Any();

    /// <summary>Fills in <see cref="Orders"/>, the depots and <see cref="Middle"/>.</summary>
    public void Read(TableClock clock)
    {
        var rows = RowsWithoutFooters();
        Dictionary<string, int> rowOfId = [];
        Dictionary<int, Order> orderOfRow = [];

        // An order may name a depot that is listed below it.
        table.ReadRows(rows.OrderBy(row => !IsDepot(new TableRow(table, row))), row =>
        {
            var times = new RowTimes(row, clock).OnDateIn(Date);
            var order = ReadOrder(row, times);
            if (IsDepot(row))
                depotTimes ??= times;
            Add(order, row, rowOfId);
            orderOfRow[row.Number] = order;
        });
        if (Depot?.Service > 0)
            Notes.Add("the depot's service time is not used; start the shift that much later");

        // Whether a place is plausible shows only once all the others are known.
        if (IsOnGlobe)
        {
            Middle = TablePlaces.Middle(rows.ConvertAll(row => MainVisit(orderOfRow[row.Number]).Place));
            table.ReadRows(rows, row => EnsurePlausible(orderOfRow[row.Number], row));
        }
    }

    /// <summary>Reads <see cref="Orders"/> again, since a night shift shows only once the vehicles are known.</summary>
    public void ReadAround(NightShift night, TableClock clock)
    {
        Orders.Clear();
        table.ReadRows(rowsOfOrders, row =>
            Orders.Add(ReadOrder(row, new RowTimes(row, clock, night: night).OnDateIn(Date)))
        );
        if (table.Times.Any())
            Notes.Add(NightShift.Note);
    }

    /// <summary>The first depot's windows, which are the vehicles' shifts. Null if it has none.</summary>
    public Hours[]? OpeningHours(bool mayRepeat) =>
        depotTimes?.Shifts(Stop.Windows, mayRepeat) is [_, ..] hours ? hours : null;

    /// <summary>Only each row's main place, a depot's too. Its id defaults to its position.</summary>
    public List<(string Id, Place Place)> ReadPlaces()
    {
        List<(string Id, Place Place)> places = [];
        table.ReadRows(RowsWithoutFooters(), row =>
        {
            var place = row.Location(Stop.Place) ?? row.Location(Pickup.Place) ?? throw row.Error(null, "has no place");
            places.Add((row.Id(Id) ?? $"{places.Count + 1}", place));
        });
        return places;
    }

    /// <summary>Advice for a table without a depot, which points to a row that looks like one.</summary>
    public string HowToNameDepot()
    {
        var top = table.Rows.Take(Sheet.DeepestHeading);
        var likely = top.FirstOrDefault(row => row.Texts.Any(text => HeadingWords.Of(text).HasAny("depot")))
            ?? top.FirstOrDefault(row => new TableRow(table, row).Text(Id) == "0");
        return likely is not null && new TableRow(table, likely).Text(Id) is { } id
            ? $"if it is row {likely.Number}, give --depot {Names.Quote(id)}"
            : "add a row whose id is 'depot'";
    }

    private static Visit MainVisit(Order order) => order.Delivery ?? order.Pickup!;

    private static string DepotName(TableRow row) => row.Text(Id) ?? "depot";

    private static Visit? OnItsDay(Visit? visit, RowTimes times) =>
        visit is { Windows: [] } && times.WholeDay is { } day ? visit with { Windows = [day] } : visit;

    private static bool SaysDepot(TableRow row) =>
        row.Text(Id)?.ToLowerInvariant() is "depot" or "dépôt" or "depósito"
        || KindColumn.NamesDepot(row.Text(KindColumn.Field));

    private bool IsDepot(TableRow row) => SaysDepot(row) || (HasChosenDepot && row.Text(Id) == chosenDepot);

    /// <summary>Null if these fields give no place.</summary>
    private Visit? ReadVisit(TableRow row, RowTimes times, VisitFields fields)
    {
        var place = row.Location(fields.Place);
        var service = row.Duration(fields.Service);
        var setup = row.Duration(fields.Setup) ?? 0;

        // A depot's opening hours are read with the vehicles, since they may repeat.
        var windows = IsDepot(row) ? [] : times.Windows(fields.Windows);
        if (place is not null)
        {
            return new Visit(place)
            {
                GivenService = service,
                Setup = setup,
                Windows = windows,
            };
        }

        // A row with no place at all gets another error.
        var hasDetails = service > 0 || setup > 0 || windows.Length > 0;
        var otherVisit = fields == Stop ? Pickup : Stop;
        if (hasDetails && row.Location(otherVisit.Place) is not null)
            throw DetailsWithoutPlace(row, fields);
        return null;
    }

    private static InputException DetailsWithoutPlace(TableRow row, VisitFields fields)
    {
        var given = fields.All.First(field => row.Text(field) is not null);
        return row.Error(given, $"is given, but the {(fields == Stop ? "delivery" : "pickup")} has no place");
    }

    /// <summary>A guessed column neither stands beside a sure one for the same thing, nor without its place.</summary>
    private void IgnoreDoubtfulGuesses()
    {
        bool IsSure(Field field) => table.Has(field) && !table.IsGuessed(field);

        var place = Stop.Place;
        if (IsSure(place.LatLon) || (IsSure(place.Lat) && IsSure(place.Lon)) || (IsSure(place.X) && IsSure(place.Y)))
            table.IgnoreGuessed(place.All);
        if (!table.Has(Pickup.Place))
            table.IgnoreGuessed(Pickup.All);
        if (!table.Has(OwnDepot))
            table.IgnoreGuessed(OwnDepot.All);
        foreach (var window in Stop.Windows)
        {
            if (IsSure(window.Range))
                table.IgnoreGuessed(window.From, window.To);
            if (table.Has(window.From) && table.Has(window.To))
                table.IgnoreGuessed(window.Range);
        }
    }

    /// <summary>
    /// All places are of one kind. A table that has lat and lon keeps its x and y for something else.
    /// </summary>
    private void IgnoreSpareCoordinates()
    {
        if (table.Has(Stop.Place.Lat) && table.Has(Stop.Place.Lon))
            table.Ignore(Stop.Place.X, Stop.Place.Y, Stop.Place.LatLon);
        table.Ignore(IsOnGlobe ? Pickup.Place.OnPlane : Stop.Place.OnGlobe.Concat(Pickup.Place.OnGlobe));
        table.Ignore(IsOnGlobe ? OwnDepot.OnPlane : OwnDepot.OnGlobe);
    }

    private void IgnoreUnrelatedColumns()
    {
        KindColumn.IgnoreUnlessUsed(table);

        // In a table without times, a column 'Day' of 1, 2 and 3 is about something else.
        var hasTimes = table.Columns.Any(column => column.Field is { Kind: FieldKind.Time } && column.Field != Date);
        if (table[Date] is { } dates && (!hasTimes || dates.IsLoose) && !table.Texts(dates).Any(DateText.MayBeDate))
            table.Ignore(Date);
    }

    /// <summary>Any other row without a place is an order that must not be lost.</summary>
    private List<SheetRow> RowsWithoutFooters() => Footers.LeaveOut(table, Stop.Place.All, "order", Notes);

    private Order ReadOrder(TableRow row, RowTimes times)
    {
        var stop = OnItsDay(ReadVisit(row, times, Stop), times);
        var pickup = hasPickups ? OnItsDay(ReadVisit(row, times, Pickup), times) : null;
        if (stop is null && pickup is null)
            throw row.Error(Stop.Place.All.First(table.Has), "is empty, and every row needs a place");

        var stopIsPickup = !hasOtherKinds && KindColumn.IsPickup(row) && pickup is null;
        var hasDepot = (stop is null || pickup is null) && !IsDepot(row);
        var order = new Order(ReadId(row))
        {
            Load = Array.ConvertAll(Loads, field => row.Amount(field) ?? 0),
            Skills = row.List(Skills),
            Priority = IsDepot(row) ? 0 : priorities.Read(row),
            Prize = row.Amount(Prize),
            ReadyAt = times.Opening(ReadyAt, due: (stop ?? pickup)!.Windows.Max(window => (double?)window.To)),
            Pickup = stopIsPickup ? stop : pickup,
            Delivery = stopIsPickup ? null : stop,
            Depot = hasDepot ? row.Location(OwnDepot) ?? Depots.Read(row) : null,
            Meta = carried.MetaOf(row),
        };
        return RuleFields.Read(row).ApplyTo(order);
    }

    /// <summary>In a table without ids, an order goes by the number of its row.</summary>
    private string ReadId(TableRow row)
    {
        if (row.Id(Id) is { } id)
            return id;
        if (table.Has(Id) && !IsDepot(row))
            throw row.Error(Id, "is empty, and every order needs an id");
        return row.Number.ToString();
    }

    private void Add(Order order, TableRow row, Dictionary<string, int> rowOfId)
    {
        var isDepot = IsDepot(row);
        var isOnlyDepot = isDepot && !table.Has(TableDepots.Column);
        var id = isDepot ? DepotName(row) : order.Id;
        if (isOnlyDepot)
            id = "depot";
        if (!rowOfId.TryAdd(id, row.Number))
        {
            var message = isOnlyDepot
                ? $"the depot is in row {rowOfId[id]} already; with several, name each order's in a column 'depot'"
                : $"{Names.Quote(id)} is in row {rowOfId[id]} too; if these are two orders, "
                    + $"leave the ids unread with {table.Choice(ColumnChoice.NoField, table[Id]!)}";
            throw row.Error(Id, message);
        }

        if (!isDepot)
        {
            Orders.Add(order);
            rowsOfOrders.Add(row.Source);
            return;
        }

        Depot ??= MainVisit(order);
        Depots.Add(DepotName(row), MainVisit(order).Place);
    }

    private void EnsurePlausible(Order order, TableRow row)
    {
        if (order.Delivery is { } delivery)
            row.EnsurePlausible(delivery.Place, Stop.Place, Middle);
        if (order.Pickup is { } pickup)
            row.EnsurePlausible(pickup.Place, table.Has(Pickup.Place) ? Pickup.Place : Stop.Place, Middle);
        if (order.Depot is { } depot)
            row.EnsurePlausible(depot, OwnDepot, Middle);
    }
}
