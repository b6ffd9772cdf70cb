namespace Dispatch.Routing;

/// <summary>Skills as bits, numbered by the fleet as it meets them.</summary>
internal readonly struct SkillSet
{
    private readonly ulong[] words;

    public SkillSet(string[] skills, Dictionary<string, int> numbers)
    {
        foreach (var skill in skills)
            numbers.TryAdd(skill, numbers.Count);
        words = skills.Length == 0 ? [] : new ulong[skills.Max(skill => numbers[skill]) / 64 + 1];
        foreach (var skill in skills)
            words[numbers[skill] / 64] |= 1UL << numbers[skill];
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
