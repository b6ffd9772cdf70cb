using System.CommandLine;
using Dispatch.Contracts.Reading;

namespace Dispatch.Cli.Options;

/// <summary>The flags that choose and tune the search.</summary>
internal sealed class SearchFlags
{
    private readonly Option<string?> algorithm = Flags.Text(
        "--algorithm",
        "A",
        "Default auto; 'dispatch algorithms' lists the classic colonies"
    );
    private readonly Option<string[]> set = new("--set")
    {
        HelpName = "name=value",
        Description = "A parameter of the algorithm; repeat for several",
    };
    private readonly Option<long?> seed = Flags.Seed();
    private readonly Option<long?> threads = Flags.Integer(
        "--threads",
        min: 1,
        max: Flags.MaxThreads,
        "Threads for the search (default: all cores)"
    );
    private readonly Option<long?> iterations = Flags.Integer(
        "--iterations",
        min: 0,
        max: Flags.MaxExactInteger,
        "Search for this many ants in place of a time; with one thread a run then repeats exactly"
    );

    public SearchFlags(Command command) => command.AddAll(algorithm, set, iterations, seed, threads);

    public string? Algorithm(ParseResult parsed) => parsed.GetValue(algorithm);

    public long Seed(ParseResult parsed) => parsed.GetValue(seed) ?? Flags.DefaultSeed;

    /// <summary>Null without the flag.</summary>
    public int? GivenThreads(ParseResult parsed) => (int?)parsed.GetValue(threads);

    public int Threads(ParseResult parsed) => GivenThreads(parsed) ?? Environment.ProcessorCount;

    /// <summary>Throws if <paramref name="time"/>, the command's other bound on the search, is given too.</summary>
    public long? Iterations(ParseResult parsed, Option<double?> time)
    {
        var count = parsed.GetValue(iterations);
        if (count is not null && parsed.GetValue(time) is not null)
            throw new InputException(iterations.Name, $"give {time.Name} or {iterations.Name}, not both");
        return count;
    }

    public Dictionary<string, string> Parameters(ParseResult parsed)
    {
        Dictionary<string, string> values = [];
        foreach (var pair in parsed.GetValue(set) ?? [])
        {
            if (pair.Split('=', 2) is not [{ Length: > 0 } name, var value])
                throw new InputException(set.Name, $"expected name=value, found {Names.Quote(pair)}");
            values[name] = value;
        }
        return values;
    }
}
