using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Formats;

namespace Dispatch.Solving;

/// <summary>The one list of static problems and their algorithms, which the command line, HTTP and messages all offer.</summary>
internal static class Catalogue
{
    public static readonly ProblemKind[] Kinds = [.. RoutingKinds.All, PathKind.Row, .. SchedulingKinds.All];

    public static ProblemKind Named(string name, string path) =>
        Array.Find(Kinds, kind => kind.Name == name)
        ?? throw new InputException(path, Names.Unknown("problem", name, Kinds.Select(kind => kind.Name)));

    public static ProblemKind Of(StaticProblem problem) => Named(problem.Kind, "problem");

    /// <summary>An algorithm's own parameters, with their defaults.</summary>
    public static IReadOnlyList<Parameter> ParametersOf(Algorithm algorithm) =>
        Listed(parameters => algorithm.Read(parameters));

    /// <summary>The parameters that every algorithm has.</summary>
    public static IReadOnlyList<Parameter> SharedParameters() =>
        [.. TeamParameters(), .. Listed(parameters => Recipe.ReadAdaptation(parameters, "auto"))];

    public static IReadOnlyList<Parameter> TeamParameters() =>
        Listed(parameters => Recipe.ReadTeam(parameters, "auto"));

    private static IReadOnlyList<Parameter> Listed(Action<Parameters> read)
    {
        var parameters = new Parameters(new Dictionary<string, string>());
        read(parameters);
        return parameters.Known;
    }
}
