using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Solving;

/// <summary>A solve's options, checked against the catalogue: the objective, how each colony starts, and how they work together.</summary>
internal sealed record Recipe(
    SolveObjective? Objective,
    ParallelSettings Parallel,
    Func<StaticProblem, long, int, StaticSearch>[] Colonies
)
{
    /// <summary>Between the values of a parameter that differs from colony to colony. A comma could be a decimal mark.</summary>
    private const char Separator = ':';

    /// <summary>Throws <see cref="InputException"/> for whatever does not fit the problem.</summary>
    public static Recipe Read(StaticProblem problem, SolveOptions options)
    {
        var kind = Catalogue.Of(problem);
        var objective = ReadObjective(kind, options.Objective);
        var set = options.Set.ToDictionary();
        if (
            Find(kind, options.Algorithm, "algorithm").SetForThreads is { } preset
            && options.Threads > 1
            && !Catalogue.TeamParameters().Any(shared => set.ContainsKey(shared.Name))
        )
            set = set.UnionBy(preset(Math.Min(options.Threads, ParallelSettings.MostColonies)), pair => pair.Key)
                .ToDictionary();
        var shared = new Parameters(set);
        var (names, parallel) = ReadTeam(shared, options.Algorithm);
        Algorithm[] algorithms = [.. names.Select(name => Find(kind, name, "set.algorithms"))];
        Parameters[] own =
        [
            .. Enumerable
                .Range(0, parallel.Colonies)
                .Select(colony => new Parameters(
                    set.ToDictionary(pair => pair.Key, pair => ValueFor(colony, pair.Value))
                )),
        ];
        var recipe = new Recipe(
            objective,
            parallel,
            [.. own.Select((parameters, colony) => Colony(algorithms[colony % algorithms.Length], parameters))]
        );
        AlgorithmErrors.ThrowIfAny(string.Join(" or ", names.Distinct()), [.. own, shared]);
        if (parallel.Level == Level.Data && problem is not TravelProblem)
            throw new InputException(
                "set.level",
                $"a {kind.Name} instance cannot be split into parts; use ants or functional"
            );
        if (
            (parallel.Level == Level.Functional || parallel.Crew > 1)
            && Array.Find(algorithms, algorithm => !algorithm.SharesAnts) is { } unfit
        )
        {
            throw new InputException(
                parallel.Crew > 1 ? "set.crew" : "set.level",
                $"threads cannot share the ants of {unfit.Name}; use colonies, or one of {string.Join(", ", kind.Algorithms.Where(algorithm => algorithm.SharesAnts).Select(algorithm => algorithm.Name))}"
            );
        }
        return recipe;

        string ValueFor(int colony, string value) =>
            parallel.Colonies > 1 && value.Split(Separator) is var values ? values[colony % values.Length] : value;

        Func<StaticProblem, long, int, StaticSearch> Colony(Algorithm algorithm, Parameters parameters)
        {
            var start = algorithm.Read(parameters);
            var adaptation = ReadAdaptation(parameters, algorithm.Name);
            return (instance, seed, threads) =>
                start(instance, new SearchContext(objective, seed, threads, adaptation));
        }
    }

    /// <summary>Every problem takes <c>cost</c> to mean its own default.</summary>
    public static SolveObjective? ReadObjective(ProblemKind kind, SolveObjective? objective) =>
        objective is not { } chosen || kind.Objectives.Contains(chosen) ? objective
        : chosen == SolveObjective.Cost ? null
        : throw new InputException(
            "objective",
            $"{Names.Of(chosen)} is no objective of {kind.Name}; use one of {string.Join(", ", kind.Objectives.Select(Names.Of))}"
        );

    public static (string[] Algorithms, ParallelSettings Parallel) ReadTeam(Parameters parameters, string algorithm)
    {
        var names = parameters
            .Ask(new Parameter("algorithms", "the one chosen", $"a name for each colony, joined by '{Separator}'"))
            ?.Split(Separator)
            ?? [algorithm];
        return (names, ParallelSettings.Read(parameters, Math.Min(names.Length, ParallelSettings.MostColonies)));
    }

    public static Adaptation ReadAdaptation(Parameters parameters, string algorithm) =>
        Adaptation.Read(parameters.Choice("strategy", Forgetting.Auto), parameters, isClassic: algorithm != "auto");

    private static Algorithm Find(ProblemKind kind, string name, string path) =>
        Array.Find(kind.Algorithms, algorithm => algorithm.Name == name)
        ?? throw new InputException(
            path,
            AlgorithmErrors.Unfit(
                name,
                Catalogue.Kinds.Any(other => other.Algorithms.Any(algorithm => algorithm.Name == name)),
                kind.Name,
                kind.Algorithms.Select(algorithm => algorithm.Name)
            )
        );
}
