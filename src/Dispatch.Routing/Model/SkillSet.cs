namespace Dispatch.Routing.Model;

/// <summary>Skills as bits, numbered by the model as it meets them.</summary>
internal readonly struct SkillSet
{
    private const int BitsPerWord = 64;

    private readonly ulong[] words;

    /// <summary>Gives each skill that is not yet in <paramref name="numbers"/> the next number there.</summary>
    public SkillSet(string[] skills, Dictionary<string, int> numbers)
    {
        foreach (var skill in skills)
            numbers.TryAdd(skill, numbers.Count);

        words = skills.Length == 0 ? [] : new ulong[skills.Max(skill => numbers[skill]) / BitsPerWord + 1];
        foreach (var skill in skills)
        {
            var number = numbers[skill];
            words[number / BitsPerWord] |= 1UL << (number % BitsPerWord);
        }
    }

    public bool Covers(SkillSet needed)
    {
        if (needed.words.Length > words.Length)
            return false;
        for (var at = 0; at < needed.words.Length; at++)
        {
            if ((needed.words[at] & ~words[at]) != 0)
                return false;
        }
        return true;
    }
}
