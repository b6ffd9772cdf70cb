using System.Security.Cryptography;
using System.Text;
using Dispatch.Contracts.Reading;

namespace Dispatch.Web.Configuration;

/// <summary>The keys that a worker accepts, kept only as hashes.</summary>
internal sealed class ApiKeys
{
    private const int MinKeyLength = 16;
    private const string ReadOnly = "read-only";
    private const string FleetPrefix = "fleet=";
    private const StringSplitOptions TrimmedAndNotEmpty =
        StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    private readonly List<(byte[] Hash, Grant Grant)> keys = [];

    public bool IsEmpty => keys.Count == 0;

    /// <summary>Whether the text is ASCII with no space or control character, as a key must be.</summary>
    public static bool IsVisibleAscii(string text) => text.All(letter => letter is > ' ' and <= '~');

    /// <summary>
    /// Adds entries of the form <c>KEY [read-only] [fleet=NAME]…</c>, one a line or between commas.
    /// An error never repeats a word, which might be a key.
    /// </summary>
    public void Add(string text, string source)
    {
        var added = 0;
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            if (line.TrimStart().StartsWith('#'))
                continue;

            foreach (var entry in line.Split(',', TrimmedAndNotEmpty))
            {
                AddEntry(entry, $"{source}: line {index + 1}, key {added + 1}");
                added++;
            }
        }

        if (added == 0)
            throw new InputException(source, "holds no key");
    }

    /// <summary>Takes the same time whichever key matches, and however much of one.</summary>
    public Grant? Find(string offered)
    {
        var hash = Hash(offered);
        Grant? found = null;
        foreach (var key in keys)
            found = CryptographicOperations.FixedTimeEquals(key.Hash, hash) ? key.Grant : found;
        return found;
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private static Grant ReadGrant(string[] words, string errorPath)
    {
        HashSet<string> fleets = [];
        foreach (var word in words.Where(word => word != ReadOnly))
        {
            if (!word.StartsWith(FleetPrefix, StringComparison.Ordinal) || !Names.IsFleet(word[FleetPrefix.Length..]))
                throw new InputException(errorPath, $"after a key, expected only {ReadOnly} or {FleetPrefix}NAME");
            fleets.Add(word[FleetPrefix.Length..]);
        }
        return new Grant(IsReadOnly: words.Contains(ReadOnly), fleets);
    }

    private void AddEntry(string entry, string errorPath)
    {
        var words = entry.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var key = words[0];
        if (FaultOf(key) is { } fault)
            throw new InputException(errorPath, fault);

        keys.Add((Hash(key), ReadGrant(words[1..], errorPath)));
    }

    private string? FaultOf(string key)
    {
        // Taken for a key, a fleet that follows a comma would be a password that anyone could guess.
        if (key.StartsWith(FleetPrefix, StringComparison.Ordinal))
            return "starts with a fleet; put spaces, not commas, between a key and its fleets";
        if (key.Length < MinKeyLength || !IsVisibleAscii(key))
            return $"a key needs at least {MinKeyLength} ASCII characters; make one with: openssl rand -hex 24";
        return Find(key) is null ? null : "this key is listed twice";
    }
}
