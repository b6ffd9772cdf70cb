namespace Dispatch.Colony;

/// <summary>A classic algorithm, less its problem: how ants weigh and choose their steps, and how trails change.</summary>
internal sealed record ColonySettings(UpdateRule Update)
{
    /// <summary>One ant for each element is the textbook's advice, but a large problem would then never finish an iteration.</summary>
    private const int MostAntsByDefault = 30;

    public ChoiceRule Choice { get; init; }
    public double Alpha { get; init; } = 1;
    public double Beta { get; init; } = 1;

    /// <summary>In each iteration. Null means one for each element.</summary>
    public int? Ants { get; init; }
    public bool LocalSearch { get; init; } = true;

    /// <summary>Without trails, ants do not cooperate.</summary>
    public bool Trails { get; init; } = true;

    /// <summary>The search ends when all the ants of an iteration build the same solution.</summary>
    public bool StopsOnStagnation { get; init; }

    public int AntsFor(int size) => Ants ?? Math.Clamp(size, 1, MostAntsByDefault);

    /// <summary>Reads what every classic colony has, with these settings as the defaults.</summary>
    public ColonySettings With(Parameters parameters, bool hasVisibility = true) =>
        this with
        {
            Alpha = parameters.Number("alpha", Alpha, 0, 10),
            Beta = hasVisibility ? parameters.Number("beta", Beta, 0, 10) : Beta,
            Ants = parameters.Count("ants", 1, 100_000, Ants?.ToString() ?? $"n, at most {MostAntsByDefault}") ?? Ants,
            LocalSearch = parameters.Switch("localSearch", LocalSearch),
            Trails = parameters.Switch("trails", true),
            StopsOnStagnation = parameters.Switch("stagnation", false),
        };
}
