namespace Dispatch.Colony.Classic;

/// <summary>
/// The part of a classic algorithm that knows no problem: how ants weigh and choose their steps, and how trails change.
/// </summary>
internal sealed record ColonySettings(UpdateRule Update)
{
    /// <summary>The largest α or β that may be set.</summary>
    public const double LargestExponent = 10;

    /// <summary>The most ants in an iteration that may be set.</summary>
    public const int MostAnts = 100_000;

    /// <summary>
    /// One ant for each element is the textbook's advice, but a large problem would then never finish an iteration.
    /// </summary>
    private const int MostAntsByDefault = 30;

    public ChoiceRule Choice { get; init; }

    /// <summary>α, the exponent of the trail in a step's weight.</summary>
    public double Alpha { get; init; } = 1;

    /// <summary>β, the exponent of the visibility in a step's weight.</summary>
    public double Beta { get; init; } = 1;

    /// <summary>The ants in each iteration. Null means one for each element.</summary>
    public int? Ants { get; init; }

    public bool UsesLocalSearch { get; init; } = true;

    /// <summary>Without trails, ants do not cooperate.</summary>
    public bool UsesTrails { get; init; } = true;

    /// <summary>The search ends when all the ants of an iteration build the same solution.</summary>
    public bool StopsOnStagnation { get; init; }

    public int AntsFor(int size) => Ants ?? Math.Clamp(size, 1, MostAntsByDefault);

    /// <summary>Reads what every classic colony has, with these settings as the defaults.</summary>
    public ColonySettings With(Parameters parameters, bool hasVisibility = true) =>
        this with
        {
            Alpha = parameters.Number("alpha", Alpha, 0, LargestExponent),
            Beta = hasVisibility ? parameters.Number("beta", Beta, 0, LargestExponent) : Beta,
            Ants = parameters.OptionalInteger(
                "ants",
                1,
                MostAnts,
                Ants?.ToString() ?? $"n, at most {MostAntsByDefault}"
            ) ?? Ants,
            UsesLocalSearch = parameters.Switch("localSearch", UsesLocalSearch),
            UsesTrails = parameters.Switch("trails", true),
            StopsOnStagnation = parameters.Switch("stagnation", false),
        };
}
