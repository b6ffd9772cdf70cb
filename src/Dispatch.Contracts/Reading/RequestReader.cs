namespace Dispatch.Contracts;

/// <summary>Reads the JSON bodies that are not events. Each method throws <see cref="InputException"/> with every error.</summary>
internal static class RequestReader
{
    public static Order Quote(ReadOnlySpan<byte> json) =>
        JsonText.Read(json, root =>
            root.Object(fields => ModelReader.Order(fields.Required("order"), fallbackId: "quote"))
        );

    public static RouteProposal Proposal(ReadOnlySpan<byte> json) =>
        JsonText.Read(json, root =>
            root.Object(fields => new RouteProposal(
                fields.Required("vehicle").Id(),
                fields.Required("stops").List(ProposedStop)
            ))
        );

    public static Instance Instance(JsonValue root) =>
        root.Object(fields =>
        {
            var errorsBefore = root.ErrorCount;
            var keys = 0;
            var instance = new Instance(fields["travel"] is { } travel ? TravelReader.Travel(travel) : new GeoTravel())
            {
                SpeedProfile = fields["speedProfile"] is { } profile ? TravelReader.SpeedProfile(profile) : [],
                TimeZone = fields["timeZone"] is { } zone ? TravelReader.TimeZone(zone) : null,
                Traffic = fields["traffic"]?.List(item => item.Object(traffic => Traffic(traffic, $"#{keys++}"))) ?? [],
                Vehicles = fields["vehicles"]?.List(ModelReader.Vehicle) ?? [],
                Orders = fields["orders"]?.List(ModelReader.Order) ?? [],
                Cities = fields["cities"]?.List(ModelReader.City) ?? [],
            };
            if (root.ErrorCount > errorsBefore)
                return instance;

            var fit = new TravelFit(instance.Travel, null);
            void CheckEach<T>(string name, T[] items, Func<T, string> id, Func<T, IEnumerable<InputError>> check)
            {
                HashSet<string> ids = [];
                foreach (var (index, item) in items.Index())
                {
                    if (!ids.Add(id(item)))
                        fields.Fail($"{name}[{index}]", $"{Names.Quote(id(item))} is used twice");
                    foreach (var error in check(item))
                        fields.Fail(error.Under($"{name}[{index}]").Path, error.Message);
                }
            }
            CheckEach("vehicles", instance.Vehicles, vehicle => vehicle.Id, fit.Check);
            CheckEach("orders", instance.Orders, order => order.Id, fit.Check);
            CheckEach("cities", instance.Cities, city => city.Id, fit.Check);
            CheckEach("traffic", instance.Traffic, traffic => traffic.Key, fit.Check);
            if (
                instance
                    .Cities.Select(city => city.Id)
                    .Intersect(instance.Orders.Select(order => order.Id))
                    .FirstOrDefault() is
                { } shared
            )
                fields.Fail("cities", $"{Names.Quote(shared)} is also the id of an order");
            return instance;
        });

    private static TrafficEvent Traffic(JsonFields fields, string fallbackKey)
    {
        var key = fields["key"]?.Id() ?? fallbackKey;
        var isSnapshot = fields["type"]?.Text() == "traffic.snapshot" || fields["segments"] is not null;
        return isSnapshot ? TravelReader.Snapshot(fields, key) : TravelReader.Changed(fields, key);
    }

    private static ProposedStop ProposedStop(JsonValue value) =>
        value.Element.ValueKind == System.Text.Json.JsonValueKind.Object
            ? value.Object(fields => new ProposedStop(fields["order"]?.Id(), fields["kind"]?.Choice<StopKind>()))
            : new ProposedStop(value.Id(), null);
}
