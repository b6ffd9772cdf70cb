using Dispatch.Colony;
using Dispatch.Contracts.Reading;

namespace Dispatch.Routing.Algorithms;

/// <summary>Messages about a bad algorithm or parameter. Each lists what would do.</summary>
internal static class AlgorithmErrors
{
    /// <summary>The message for an algorithm that does not exist, or is not for this problem.</summary>
    public static string UnknownOrUnsuitable(
        string algorithm,
        bool exists,
        string problem,
        IEnumerable<string> fitting
    ) =>
        exists
            ? $"{algorithm} is not for {problem}; use one of {string.Join(", ", fitting)}"
            : Unknown("algorithm", algorithm, [.. fitting]);

    /// <summary>Throws <see cref="InputException"/> if a parameter is unknown or has a bad value.</summary>
    public static void ThrowIfAny(string algorithm, IReadOnlyList<Parameters> colonies)
    {
        InputError[] errors = [.. UnknownParameters(algorithm, colonies), .. BadValues(colonies)];
        if (errors.Length > 0)
            throw new InputException(errors);
    }

    /// <summary>Where colonies run different algorithms, a parameter is unknown only if none asked for it.</summary>
    private static IEnumerable<InputError> UnknownParameters(string algorithm, IReadOnlyList<Parameters> colonies)
    {
        var askedFor = colonies.SelectMany(parameters => parameters.Known);
        string[] known = [.. askedFor.Select(parameter => parameter.Name).Distinct()];
        foreach (var name in colonies[0].Unknown.Except(known))
        {
            var message = Unknown($"parameter of {algorithm}", name, known);
            yield return new InputError($"set.{Names.Printable(name)}", message);
        }
    }

    private static IEnumerable<InputError> BadValues(IReadOnlyList<Parameters> colonies)
    {
        foreach (var fault in colonies.SelectMany(parameters => parameters.Faults).Distinct())
        {
            var message = $"expected {fault.Expected}, found {Names.Quote(fault.Found)}";
            yield return new InputError($"set.{fault.Name}", message);
        }
    }

    /// <summary>The usual message lists the names only if it has none to suggest. This one always does.</summary>
    private static string Unknown(string what, string name, string[] known)
    {
        var message = Names.Unknown(what, name, known);
        return Names.Nearest(name, known) is null ? message : $"{message} There are {string.Join(", ", known)}";
    }
}
