using Dispatch.Colony;
using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>An algorithm with its parameters. <paramref name="Classic"/> is set when a classic colony stands in for the focused one.</summary>
internal sealed record SearchSettings(FocusSettings Focus, ClassicDesign? Classic)
{
    public Adaptation Adaptation { get; init; } = new(Forgetting.None, 0, 0, 0);

    /// <summary>Scales every temperature of the focused colony.</summary>
    public double Temperature { get; init; } = 1;
    public long Seed { get; init; } = 1;
    public int Threads { get; init; } = 1;

    /// <summary>
    /// A live fleet's settings. Throws <see cref="InputException"/> for an unknown algorithm or parameter, a value out of range,
    /// or, where <paramref name="isTour"/> tells the fleet's mode, an algorithm of the other.
    /// </summary>
    public static SearchSettings Read(
        string algorithm = "auto",
        IReadOnlyDictionary<string, string>? set = null,
        Strategy strategy = Strategy.Auto,
        bool? isTour = null
    )
    {
        var fitting = RoutingAlgorithm.All.Where(known => isTour is null || known.FitsFleet(isTour.Value)).ToArray();
        var chosen = Array.Find(fitting, known => known.Name == algorithm)
            ?? throw new InputException(
                "algorithm",
                AlgorithmErrors.Unfit(
                    algorithm,
                    RoutingAlgorithm.All.Any(known => known.Name == algorithm),
                    isTour == true ? "a tour" : "routes",
                    fitting.Select(known => known.Name)
                )
            );
        var parameters = new Parameters(set ?? new Dictionary<string, string>());
        var settings = Read(chosen, parameters, isLive: true) with
        {
            Adaptation = Adaptation.Read(Enum.Parse<Forgetting>($"{strategy}"), parameters, chosen.Classic is not null),
        };
        AlgorithmErrors.ThrowIfAny(algorithm, [parameters]);
        return settings;
    }

    public static SearchSettings Read(RoutingAlgorithm algorithm, Parameters parameters, bool isLive) =>
        algorithm.Classic is { } classic
            ? new SearchSettings(new FocusSettings(false, 0, 0), classic(parameters, isLive))
            : new SearchSettings(FocusSettings.Read(parameters, rho: 0.02, focus: 0.7), null)
            {
                Temperature = parameters.Number("temperature", 1, 0.001, 1000),
            };
}
