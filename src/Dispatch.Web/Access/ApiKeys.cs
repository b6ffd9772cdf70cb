using System.Security.Cryptography;
using System.Text;
using Dispatch.Contracts;

namespace Dispatch.Web;

/// <summary>What a key may do. With no <paramref name="Fleets"/> it is tied to none, and reaches all.</summary>
internal sealed record Grant(bool IsReadOnly, HashSet<string> Fleets)
{
    public static Grant Everything { get; } = new(false, []);

    public bool Covers(string fleet) => Fleets.Count == 0 || Fleets.Contains(fleet);

    public void Require(string fleet)
    {
        if (!Covers(fleet))
            throw new HttpProblem(403, $"This key is not for fleet {Names.Quote(fleet)}.");
    }
}

/// <summary>The keys that a worker accepts, kept only as hashes.</summary>
internal sealed class ApiKeys
{
    private const int ShortestKey = 16;
    private const string ReadOnly = "read-only";
    private const string FleetPrefix = "fleet=";
    private readonly List<(byte[] Hash, Grant Grant)> keys = [];

    public bool IsEmpty => keys.Count == 0;

    /// <summary>Entries of the form <c>KEY [read-only] [fleet=NAME]…</c>, one a line or between commas. An error never repeats a word, which might be a key.</summary>
    public void Add(string text, string source)
    {
        var before = keys.Count;
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            if (line.TrimStart().StartsWith('#'))
                continue;
            foreach (
                var entry in line.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            )
            {
                if (Add(entry.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)) is { } fault)
                    throw new InputException($"{source}: line {index + 1}, key {keys.Count - before + 1}", fault);
            }
        }
        if (keys.Count == before)
            throw new InputException(source, "holds no key");
    }

    /// <summary>Takes the same time whichever key matches, and however much of one.</summary>
    public Grant? Find(string offered)
    {
        var hash = Hash(offered);
        var found = (Grant?)null;
        foreach (var key in keys)
            found = CryptographicOperations.FixedTimeEquals(key.Hash, hash) ? key.Grant : found;
        return found;
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private string? Add(string[] words)
    {
        // Taken for a key, a fleet that follows a comma would be a password that anyone could guess.
        if (words[0].StartsWith(FleetPrefix, StringComparison.Ordinal))
            return "starts with a fleet; put spaces, not commas, between a key and its fleets";
        if (words[0].Length < ShortestKey || !words[0].All(letter => letter is > ' ' and <= '~'))
            return $"a key needs at least {ShortestKey} ASCII characters; make one with: openssl rand -hex 24";
        if (Find(words[0]) is not null)
            return "this key is listed twice";
        HashSet<string> fleets = [];
        foreach (var word in words.Skip(1).Where(word => word != ReadOnly))
        {
            if (!word.StartsWith(FleetPrefix, StringComparison.Ordinal) || !Names.IsFleet(word[FleetPrefix.Length..]))
                return $"after a key, expected only {ReadOnly} or {FleetPrefix}NAME";
            fleets.Add(word[FleetPrefix.Length..]);
        }
        keys.Add((Hash(words[0]), new Grant(words.Contains(ReadOnly), fleets)));
        return null;
    }
}
