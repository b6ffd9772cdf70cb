using Dispatch.Contracts.Reading;
using Dispatch.Scheduling.Problems;

namespace Dispatch.Formats.Scheduling;

/// <summary>Reports precedences in a JSON instance that go round in a circle.</summary>
internal static class PrecedenceCycle
{
    /// <summary>Notes an error at the JSON of a cycle's first item, and says whether there is a cycle.</summary>
    public static bool Report(
        int count,
        Precedence[] precedences,
        Func<int, JsonValue> sourceOf,
        Func<int, string> nameOf,
        string hint = ""
    )
    {
        if (Precedence.FindCycle(count, precedences) is not [var first, ..] cycle)
            return false;

        var items = string.Join(" before ", cycle.Append(first).Select(nameOf));
        sourceOf(first).Fail($"the precedences form a cycle: {items}{hint}");
        return true;
    }
}
