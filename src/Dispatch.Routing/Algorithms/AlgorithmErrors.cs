using Dispatch.Colony;
using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>Messages about a bad algorithm or parameter. Each lists what would do.</summary>
internal static class AlgorithmErrors
{
    public static string Unfit(string algorithm, bool exists, string problem, IEnumerable<string> fitting) =>
        exists
            ? $"{algorithm} is not for {problem}; use one of {string.Join(", ", fitting)}"
            : Unknown("algorithm", algorithm, [.. fitting]);

    /// <summary>Where colonies run different algorithms, a parameter is unknown only if none of them asked for it.</summary>
    public static void ThrowIfAny(string algorithm, IReadOnlyList<Parameters> colonies)
    {
        string[] known =
        [
            .. colonies.SelectMany(parameters => parameters.Known).Select(parameter => parameter.Name).Distinct(),
        ];
        InputError[] errors =
        [
            .. colonies[0]
                .Unknown.Except(known)
                .Select(name => new InputError(
                    $"set.{Names.Printable(name)}",
                    Unknown($"parameter of {algorithm}", name, known)
                )),
            .. colonies
                .SelectMany(parameters => parameters.Faults)
                .Distinct()
                .Select(fault => new InputError(
                    $"set.{fault.Name}",
                    $"expected {fault.Expected}, found {Names.Quote(fault.Found)}"
                )),
        ];
        if (errors.Length > 0)
            throw new InputException(errors);
    }

    private static string Unknown(string what, string name, string[] known) =>
        Names.Unknown(what, name, known)
        + (Names.Nearest(name, known) is null ? "" : $" There are {string.Join(", ", known)}");
}
