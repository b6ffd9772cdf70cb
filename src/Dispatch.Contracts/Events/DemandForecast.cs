using Dispatch.Contracts.Description;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;

namespace Dispatch.Contracts.Events;

/// <summary>Says which orders are likely to come. It replaces the last forecast.</summary>
/// <param name="Examples">Orders like those that will come. Their ids mean nothing.</param>
/// <param name="Expected">How many will come, and when.</param>
/// <param name="Mix">An order's place, window, load and service each come from an example of their own.</param>
internal sealed partial record DemandForecast(
    [MostItems(ForecastLimits.MostExamples), ReadWith(nameof(DemandForecast.ReadExamples))] Order[] Examples,
    [MostItems(10_000)] ExpectedOrders[] Expected,
    bool Mix = false
) : FleetEvent
{
    private static Order[] ReadExamples(JsonValue value)
    {
        if (value.IsList && value.Element.GetArrayLength() == 0)
            value.Fail("a forecast needs at least one example order");
        return value.List(item => Order.ReadSupposed(item, fallbackId: "example"), ForecastLimits.MostExamples);
    }
}

/// <summary>A number of orders that a forecast expects.</summary>
/// <param name="Time">When they will be placed.</param>
/// <param name="Count">About how many.</param>
[Input, Public("ForecastCount")]
internal sealed partial record ExpectedOrders([Time] double Time, [Range(0, ForecastLimits.LargestCount)] double Count);
