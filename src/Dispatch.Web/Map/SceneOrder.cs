using System.Text.Json.Serialization;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Writing;
using Dispatch.Live.Facts;

namespace Dispatch.Web.Map;

/// <summary>An order as the page draws it. <paramref name="IsCity"/> is null, and so not sent, unless true.</summary>
internal sealed record SceneOrder(
    string Id,
    Visit? Pickup,
    Visit? Delivery,
    double[] Load,
    string? PinnedTo,
    string? Aboard,
    bool? IsCity
)
{
    /// <summary>Null if it needs none.</summary>
    public string[]? Skills { get; init; }

    /// <summary>The time of a closing that has been taken back, written as in the history.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public double? TakesBack { get; init; }

    public static SceneOrder Of(OrderFacts order)
    {
        var spec = order.Spec;
        var isPickedUp = order.IsOnVehicle();
        return new SceneOrder(
            spec.Id,
            Pickup: isPickedUp ? null : spec.Pickup,
            spec.Delivery,
            spec.Load,
            order.PinnedTo,
            Aboard: order.VehicleWithGoods(),
            IsCity: order.IsCity ? true : null
        )
        {
            Skills = SkillsOf(spec),
            TakesBack = order.Reopened?.Closed,
        };
    }

    /// <summary>The goods of a failed delivery, which are still aboard.</summary>
    public static SceneOrder Of(Leftover goods) =>
        new(
            goods.Spec.Id,
            Pickup: null,
            goods.Spec.Delivery,
            goods.Spec.Load,
            PinnedTo: null,
            Aboard: goods.Vehicle,
            IsCity: null
        )
        {
            Skills = SkillsOf(goods.Spec),
        };

    private static string[]? SkillsOf(Order order) => order.Skills.Length > 0 ? order.Skills : null;
}
