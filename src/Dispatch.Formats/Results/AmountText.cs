namespace Dispatch.Formats.Results;

/// <summary>How results spell a cost, a load or a scheduling time: with at most six decimals.</summary>
internal static class AmountText
{
    public static string Of(double value) => value.ToString("0.######");
}
