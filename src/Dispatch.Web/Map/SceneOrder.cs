using Dispatch.Contracts.Model;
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
    public static SceneOrder Of(OrderFacts order)
    {
        var spec = order.Spec;
        var isPickedUp = (order.Aboard ?? order.StrandedOn) is not null;
        return new SceneOrder(
            spec.Id,
            Pickup: isPickedUp ? null : spec.Pickup,
            spec.Delivery,
            spec.Load,
            order.PinnedTo,
            order.Aboard,
            IsCity: order.IsCity ? true : null
        );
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
        );
}
