using Dispatch.Colony;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Routing.Algorithms;
using Dispatch.Solving.Kinds;
using Dispatch.Solving.Routing;
using Dispatch.Solving.Scheduling;

namespace Dispatch.Solving.Configuration;

/// <summary>
/// The one list of static problems and their algorithms, which the command line, HTTP and messages all offer.
/// </summary>
internal static class Catalogue
{
    public static readonly ProblemKind[] Kinds = [.. RoutingKinds.All, PathKind.Kind, .. SchedulingKinds.All];

    /// <summary>Throws an error at <paramref name="path"/> if there is no such problem.</summary>
    public static ProblemKind Named(string name, string path) =>
        Array.Find(Kinds, kind => kind.Name == name)
        ?? throw new InputException(path, Names.Unknown("problem", name, Kinds.Select(kind => kind.Name)));

    public static ProblemKind Of(StaticProblem problem) => Named(problem.Kind, "problem");

    /// <summary>Throws an error at <paramref name="path"/> if the problem has no such algorithm.</summary>
    public static Algorithm FindAlgorithm(ProblemKind kind, string name, string path)
    {
        if (Array.Find(kind.Algorithms, algorithm => algorithm.Name == name) is { } found)
            return found;

        var solvesOtherProblems = Kinds.Any(other => other.Algorithms.Any(algorithm => algorithm.Name == name));
        var offered = kind.Algorithms.Select(algorithm => algorithm.Name);
        throw new InputException(
            path,
            AlgorithmErrors.UnknownOrUnsuitable(name, solvesOtherProblems, kind.Name, offered)
        );
    }

    /// <summary>An algorithm's own parameters, with their defaults.</summary>
    public static IReadOnlyList<Parameter> ParametersOf(Algorithm algorithm) =>
        ParametersAskedBy(parameters => algorithm.Read(parameters));

    /// <summary>The parameters that every algorithm has.</summary>
    public static IReadOnlyList<Parameter> SharedParameters() =>
        [
            .. ParallelParameters(),
            .. ParametersAskedBy(parameters => SolveConfiguration.ReadAdaptation(parameters, "auto")),
        ];

    /// <summary>The parameters that say how colonies and threads work together.</summary>
    public static IReadOnlyList<Parameter> ParallelParameters() =>
        ParametersAskedBy(parameters => SolveConfiguration.ReadParallel(parameters, "auto"));

    /// <summary>
    /// Parameters are declared only by the code that reads them, so they are listed by running that on no values.
    /// </summary>
    private static IReadOnlyList<Parameter> ParametersAskedBy(Action<Parameters> read)
    {
        var parameters = new Parameters(new Dictionary<string, string>());
        read(parameters);
        return parameters.Known;
    }
}
