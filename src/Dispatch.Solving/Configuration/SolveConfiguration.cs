using Dispatch.Colony;
using Dispatch.Colony.Searching;
using Dispatch.Colony.Trails;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Formats.Problems;
using Dispatch.Routing.Algorithms;
using Dispatch.Solving.Kinds;

namespace Dispatch.Solving.Configuration;

/// <summary>Starts a colony whose algorithm and parameters are settled.</summary>
internal delegate StaticSearch ColonyStarter(StaticProblem problem, long seed, int threads);

/// <summary>
/// A solve's options, checked against the catalogue: the objective, how each colony starts, and how they work together.
/// </summary>
internal sealed record SolveConfiguration(
    SolveObjective? Objective,
    ParallelSettings Parallel,
    ColonyStarter[] Colonies
)
{
    /// <summary>
    /// Between the values of a parameter that differs from colony to colony. A comma could be a decimal mark.
    /// </summary>
    private const char Separator = ':';

    /// <summary>Throws <see cref="InputException"/> for whatever does not fit the problem.</summary>
    public static SolveConfiguration Read(StaticProblem problem, SolveOptions options)
    {
        var kind = Catalogue.Of(problem);
        var objective = kind.ResolveObjective(options.Objective);
        var values = WithThreadDefaults(options, Catalogue.FindAlgorithm(kind, options.Algorithm, "algorithm"));

        var shared = new Parameters(values);
        var (names, parallel) = ReadParallel(shared, options.Algorithm);
        var algorithms = Array.ConvertAll(names, name => Catalogue.FindAlgorithm(kind, name, "set.algorithms"));

        var own = new Parameters[parallel.Colonies];
        var colonies = new ColonyStarter[parallel.Colonies];
        for (var colony = 0; colony < colonies.Length; colony++)
        {
            own[colony] = new Parameters(colonies.Length > 1 ? ValuesOfColony(values, colony) : values);
            colonies[colony] = ReadColony(algorithms[colony % algorithms.Length], own[colony], objective);
        }

        AlgorithmErrors.ThrowIfAny(string.Join(" or ", names.Distinct()), [.. own, shared]);
        EnsureCanSplit(problem, parallel);
        EnsureCanShareAnts(kind, algorithms, parallel);
        return new SolveConfiguration(objective, parallel, colonies);
    }

    /// <summary>The algorithms that the colonies take in turn, and how the colonies work together.</summary>
    public static (string[] Algorithms, ParallelSettings Parallel) ReadParallel(Parameters parameters, string algorithm)
    {
        var parameter = new Parameter(
            "algorithms",
            "the one chosen",
            $"a name for each colony, joined by '{Separator}'"
        );
        var names = parameters.Text(parameter)?.Split(Separator) ?? [algorithm];
        return (names, ParallelSettings.Read(parameters, Math.Min(names.Length, ParallelSettings.MostColonies)));
    }

    public static Adaptation ReadAdaptation(Parameters parameters, string algorithm) =>
        Adaptation.Read(
            parameters.Choice("strategy", ForgettingStrategy.Auto),
            parameters,
            isClassic: algorithm != "auto"
        );

    /// <summary>
    /// The user's values, and the algorithm's own way to use several threads unless the user has chosen one.
    /// </summary>
    private static Dictionary<string, string> WithThreadDefaults(SolveOptions options, Algorithm algorithm)
    {
        var values = options.Set.ToDictionary();
        if (algorithm.DefaultsForThreads is null || options.Threads <= 1)
            return values;
        if (Catalogue.ParallelParameters().Any(parameter => values.ContainsKey(parameter.Name)))
            return values;

        var threads = Math.Min(options.Threads, ParallelSettings.MostColonies);
        foreach (var (name, value) in algorithm.DefaultsForThreads(threads))
            values.TryAdd(name, value);
        return values;
    }

    private static Dictionary<string, string> ValuesOfColony(Dictionary<string, string> values, int colony)
    {
        return values.ToDictionary(pair => pair.Key, pair => InTurn(pair.Value.Split(Separator)));

        string InTurn(string[] choices) => choices[colony % choices.Length];
    }

    private static ColonyStarter ReadColony(Algorithm algorithm, Parameters parameters, SolveObjective? objective)
    {
        var start = algorithm.Read(parameters);
        var adaptation = ReadAdaptation(parameters, algorithm.Name);
        return (problem, seed, threads) => start(problem, new SearchContext(objective, seed, threads, adaptation));
    }

    private static void EnsureCanSplit(StaticProblem problem, ParallelSettings parallel)
    {
        if (parallel.Level == ParallelLevel.Data && problem is not TravelProblem)
        {
            throw new InputException(
                "set.level",
                $"a {problem.Kind} instance cannot be split into parts; use ants or functional"
            );
        }
    }

    private static void EnsureCanShareAnts(ProblemKind kind, Algorithm[] algorithms, ParallelSettings parallel)
    {
        var threadsShareAnts = parallel.Level == ParallelLevel.Functional || parallel.Crew > 1;
        var unfit = Array.Find(algorithms, algorithm => !algorithm.SharesAnts);
        if (!threadsShareAnts || unfit is null)
            return;

        var fit = kind.Algorithms.Where(algorithm => algorithm.SharesAnts).Select(algorithm => algorithm.Name);
        throw new InputException(
            parallel.Crew > 1 ? "set.crew" : "set.level",
            $"threads cannot share the ants of {unfit.Name}; use colonies, or one of {string.Join(", ", fit)}"
        );
    }
}
