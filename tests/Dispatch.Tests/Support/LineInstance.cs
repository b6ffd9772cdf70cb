using Dispatch.Formats.Problems;

namespace Dispatch.Tests.Support;

/// <summary>
/// Instances on a line at speed 1, which can be worked on paper. As for a <see cref="TestFleet"/>, their JSON has
/// single quotes.
/// </summary>
internal static class LineInstance
{
    public static RoutingProblem Read(string vehicles, string orders, string settings = "")
    {
        var json = $"{{'travel':{{'kind':'plane'}},'vehicles':[{vehicles}],'orders':[{orders}]{Comma(settings)}}}";
        return (RoutingProblem)Quick.Read(json.Replace('\'', '"'));
    }

    public static string Van(string id, string more = "", double x = 0) =>
        $"{{'id':'{id}','start':{At(x)}{Comma(more)}}}";

    public static string At(double x) => $"{{'x':{x},'y':0}}";

    public static string Delivery(string id, double x, string more = "", string visit = "") =>
        $"{{'id':'{id}','delivery':{TestFleet.Stop(x, visit)}{Comma(more)}}}";

    public static string Pickup(string id, double x, string more = "", string visit = "") =>
        $"{{'id':'{id}','pickup':{TestFleet.Stop(x, visit)}{Comma(more)}}}";

    public static string Shipment(
        string id,
        double from,
        double to,
        string more = "",
        string pickup = "",
        string delivery = ""
    ) => Pickup(id, from, $"'delivery':{TestFleet.Stop(to, delivery)}{Comma(more)}", pickup);

    /// <summary>One of these orders as an event.</summary>
    public static string Placed(string order) => $"{{'type':'order.placed','order':{order}}}";

    private static string Comma(string more) => more.Length > 0 ? "," + more : "";
}
