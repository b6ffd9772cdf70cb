using System.CommandLine;
using Dispatch.Contracts;

namespace Dispatch.Cli;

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
    private readonly Option<long?> threads = Flags.Count(
        "--threads",
        1,
        256,
        "Threads for the search (default: all cores)"
    );
    private readonly Option<long?> iterations = Flags.Count(
        "--iterations",
        0,
        1L << 53,
        "Search for this many ants in place of a time; with one thread a run then repeats exactly"
    );

    public SearchFlags(Command command)
    {
        foreach (var option in new Option[] { algorithm, set, iterations, seed, threads })
            command.Add(option);
    }

    public string? Algorithm(ParseResult parsed) => parsed.GetValue(algorithm);

    public long Seed(ParseResult parsed) => parsed.GetValue(seed) ?? 1;

    public int Threads(ParseResult parsed) => (int)(parsed.GetValue(threads) ?? Environment.ProcessorCount);

    /// <summary>Throws if <paramref name="time"/>, the command's other way to bound the search, is given too.</summary>
    public long? Iterations(ParseResult parsed, Option<double?> time) =>
        parsed.GetValue(iterations) is not null && parsed.GetValue(time) is not null
            ? throw new InputException(iterations.Name, $"give {time.Name} or {iterations.Name}, not both")
            : parsed.GetValue(iterations);

    public Dictionary<string, string> Parameters(ParseResult parsed)
    {
        Dictionary<string, string> values = [];
        foreach (var pair in parsed.GetValue(set) ?? [])
        {
            if (pair.Split('=', 2) is not [{ Length: > 0 } name, var value])
                throw new InputException("--set", $"expected name=value, found {Names.Quote(pair)}");
            values[name] = value;
        }
        return values;
    }
}
