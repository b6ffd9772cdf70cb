using System.Text.Json;

namespace Dispatch.Contracts;

/// <summary>Reads waves and forecasts.</summary>
internal static class WaveReader
{
    public const int MostExamples = 10_000;
    public const int LargestCount = 100_000;
    public const int MostForecastDays = 28;
    private const int MostTimes = 10_000;

    public static Wave[] Waves(JsonValue value)
    {
        var errorsBefore = value.ErrorCount;
        var waves = value.List(Wave, MostTimes);
        for (var at = 1; at < waves.Length && value.ErrorCount == errorsBefore; at++)
        {
            if (waves[at].Daily != waves[0].Daily)
                value.Item(at).Fail("mixes times of day with full times; use one kind");
            else if (waves[at].At <= waves[at - 1].At)
                value
                    .Item(at)
                    .Fail(
                        $"{Show(waves[at])} is not after the wave before it, {Show(waves[at - 1])}; list waves in order"
                    );
        }
        return waves;
    }

    public static DemandForecast Forecast(JsonFields fields)
    {
        var examples = fields.Required("examples");
        if (examples.Element.ValueKind == JsonValueKind.Array && examples.Element.GetArrayLength() == 0)
            examples.Fail("a forecast needs at least one example order");
        return new DemandForecast(
            examples.List(item => ModelReader.Order(item, fallbackId: "example"), MostExamples),
            fields.Required("expected").List(item => item.Object(Expected), MostTimes),
            fields["mix"]?.Flag() ?? false
        );
    }

    private static ExpectedOrders Expected(JsonFields fields) =>
        new(fields.Required("time").Time(), fields.Required("count").Number(0, LargestCount));

    private static Wave Wave(JsonValue value) =>
        value.Element.ValueKind == JsonValueKind.String && Times.TryParseTimeOfDay(value.Text(), out var seconds)
            ? new Wave(seconds, Daily: true)
            : new Wave(value.Time());

    private static string Show(Wave wave) =>
        wave.Daily ? TimeSpan.FromSeconds(wave.At).ToString() : Times.Format(wave.At);
}
