using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;

namespace Dispatch.Solving.Vroom;

/// <summary>What must hold of a file and its flags for <c>--format vroom</c>.</summary>
internal static class VroomInput
{
    public static void EnsureFlagsFit(ReadOptions options, long? alternatives)
    {
        if (FirstUnsupportedFlag(options, alternatives) is { } flag)
            throw new InputException(flag, "does not go with --format vroom");

        options.EnsureFirstInstance();
    }

    public static string RequireJson(string text) =>
        TextFile.IsJson(text)
            ? text
            : throw new InputException("", "--format vroom answers a request in VROOM's JSON, and this file is none");

    private static string? FirstUnsupportedFlag(ReadOptions options, long? alternatives)
    {
        if (alternatives > 0)
            return "--alternatives";
        if (options.Vehicles is not null)
            return "--vehicles";
        if (options.Rounding is not null)
            return "--rounding";
        return options.Table?.FirstFlag();
    }
}
