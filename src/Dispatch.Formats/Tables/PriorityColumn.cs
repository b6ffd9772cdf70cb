using Dispatch.Contracts.Reading;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>Reads a priority, which is a number or a word such as 'high'.</summary>
internal sealed class PriorityColumn
{
    private const int Highest = 100;
    private const int Normal = 30;

    private static readonly (int Priority, string Words)[] Ranks =
    [
        (0, "lowest verylow"),
        (10, "low economy minor flexible niedrig gering basse bas faible baja bajo baixa baixo laag"),
        (
            Normal,
            "normal medium med mid moderate standard regular routine default no false mittel normale moyenne moyen "
                + "media medio estandar padrao normaal gemiddeld standaard nein non nao nee"
        ),
        (
            60,
            "high important priority premium vip yes true hoch wichtig haute haut elevee alta alto hoog ja oui si sim"
        ),
        (70, "express expedited rush sameday expres expresso expressa"),
        (80, "urgent veryhigh asap dringend eilig sehrhoch urgente treshaute muyalta muitoalta spoed"),
        (Highest, "critical highest emergency kritisch critique critica critico kritiek"),
    ];

    private static readonly Dictionary<string, int> ByWord = Ranks
        .SelectMany(rank => rank.Words.Split(' ').Select(word => (word, rank.Priority)))
        .ToDictionary();

    /// <summary>Among words, an empty cell is an ordinary order, which comes before a 'low' one.</summary>
    private readonly int whenEmpty;

    public PriorityColumn(Table table)
    {
        var texts = table[Field] is { } column ? table.Texts(column).Distinct(StringComparer.OrdinalIgnoreCase) : [];
        string[] words = [.. texts.Where(text => RankOf(text) is not null).OrderByDescending(RankOf)];
        if (words.Length == 0)
        {
            Note = DoubtOfOrder([.. texts]);
            return;
        }

        whenEmpty = Normal;
        Note = $"priorities are ranked: {string.Join(", ", words.Select(word => $"{word} {RankOf(word)}"))}";
    }

    public static Field Field { get; } = Field.Number("priority", "prio").Taking(text => RankOf(text) is not null);

    public string? Note { get; }

    public int Read(TableRow row)
    {
        if (row.Text(Field) is not { } text)
            return whenEmpty;
        if (!char.IsLetter(text[0]))
            return row.Whole(Field, 0, Highest)!.Value;

        var expected = $"a number from 0 to {Highest}, or a word such as low, normal, high or urgent";
        return RankOf(text) ?? throw row.Error(Field, $"expected {expected}, found {Names.Quote(text)}");
    }

    /// <summary>Those who rank from 1 to 3 or 5 often mean 1 to come first.</summary>
    private static string? DoubtOfOrder(string[] texts) =>
        texts.Length > 1 && texts.Contains("1") && texts.All(text => text is [>= '1' and <= '5'])
            ? $"{ColumnNotes.Warning}priority 1 is the lowest here, and is left out first; "
                + "if it means the most urgent, write high, normal and low"
            : null;

    /// <summary>'High priority' is 'high'.</summary>
    private static int? RankOf(string text)
    {
        var word = Spelling.Plain(text);
        var isRanked =
            ByWord.TryGetValue(word, out var rank) || ByWord.TryGetValue(word.Replace("priority", ""), out rank);
        return isRanked ? rank : null;
    }
}
