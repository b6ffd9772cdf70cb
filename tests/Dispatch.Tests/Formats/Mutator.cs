using System.Text;
using System.Text.RegularExpressions;
using Dispatch.Colony;

namespace Dispatch.Tests.Formats;

/// <summary>Damages a file in a few places. Most edits keep its syntax, so that they reach past the parser.</summary>
internal static partial class Mutator
{
    private static readonly string[] Numbers =
    [
        "0",
        "1",
        "2",
        "3",
        "-1",
        "0.5",
        "7",
        "13",
        "24",
        "60",
        "99",
        "9999",
        "100000",
        "2000000000",
        "4294967295",
        "4294967296",
        "999999999999",
        "1e30",
        "1e999",
        "1e-320",
        "-0",
        "1,5",
        "1.234",
        "NaN",
    ];

    private static readonly string[] Values =
    [
        "null",
        "[]",
        "{}",
        "\"\"",
        "true",
        "0",
        "[0]",
        "[[]]",
        "[null]",
        "\"x\"",
        "[0,0]",
        "[[0,0]]",
        "\"\\u0000\"",
        "[1,2,3]",
    ];
    private static readonly string[] Marks =
    [
        "\n",
        " ",
        "\t",
        ",",
        ";",
        ":",
        "\"",
        "-",
        ".",
        "/",
        "#",
        "[",
        "]",
        "{",
        "}",
        "\0",
        "\u001b",
        "é",
        "٣",
        "\uFEFF",
        "\U0001F69A",
        "e9",
        "EOF",
    ];

    public static byte[] Mutate(string text, Rng rng)
    {
        for (var edits = 1 + rng.Next(3); edits > 0 && text.Length > 0; edits--)
            text = Edit(text, rng);

        var bytes = (rng.Chance(0.03) ? Encoding.Unicode : Encoding.UTF8).GetBytes(text);
        return rng.Chance(0.05) ? Mutate(bytes, rng) : bytes;
    }

    public static byte[] Mutate(byte[] bytes, Rng rng)
    {
        byte[] copy = [.. bytes];
        for (var edits = 1 + rng.Next(3); edits > 0 && copy.Length > 0; edits--)
            copy[rng.Next(copy.Length)] = (byte)rng.Next(256);

        return rng.Chance(0.2) ? copy[..rng.Next(copy.Length + 1)] : copy;
    }

    private static string Edit(string text, Rng rng)
    {
        var at = rng.Next(text.Length);
        return rng.Next(12) switch
        {
            < 4 => Replace(Number(), _ => rng.Pick(Numbers)),
            4 => Replace(Word(), all => all[rng.Next(all.Count)].Value),
            5 => Replace(Field(), _ => ""),
            6 => Replace(text.StartsWith('{') ? Value() : Word(), _ => text.StartsWith('{') ? rng.Pick(Values) : ""),
            7 => Replace(Line(), all =>
                rng.Chance(0.5)
                    ? ""
                    : all[rng.Next(all.Count)].Value + (rng.Chance(0.5) ? "" : all[rng.Next(all.Count)].Value)
            ),
            8 => text.Remove(at, Math.Min(1 + rng.Next(9), text.Length - at)),
            9 => rng.Chance(0.3) ? text[..at] : Replace(Number(), all => all[rng.Next(all.Count)].Value),
            _ => text.Insert(at, rng.Pick(Marks)),
        };

        string Replace(Regex pattern, Func<MatchCollection, string> replacement)
        {
            var all = pattern.Matches(text);
            if (all.Count == 0)
                return text;

            var match = all[rng.Next(all.Count)];
            return text[..match.Index] + replacement(all) + text[(match.Index + match.Length)..];
        }
    }

    [GeneratedRegex(@"[0-9]+(\.[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex("[A-Za-z_]+")]
    private static partial Regex Word();

    [GeneratedRegex(@".*\n")]
    private static partial Regex Line();

    [GeneratedRegex("""(?<=:)([0-9.]+|"[^"]*"|\[([^\[\]]|\[[^\[\]]*\])*\]|\{[^{}]*\})""")]
    private static partial Regex Value();

    [GeneratedRegex(""","\w+":([0-9.]+|"[^"]*"|\[([^\[\]]|\[[^\[\]]*\])*\]|\{[^{}]*\})|[^\s,;]+[ ,;]""")]
    private static partial Regex Field();
}
