using Dispatch.Colony;
using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>An algorithm with its parameters. <paramref name="Elitist"/> is set when the classic colony stands in for the focused one.</summary>
internal sealed record SearchSettings(FocusSettings Focus, Adaptation Adaptation, ElitistSettings? Elitist)
{
    public static readonly string[] Algorithms = ["auto", "elitist"];

    /// <summary>Scales every temperature of the focused colony.</summary>
    public double Temperature { get; init; } = 1;
    public long Seed { get; init; } = 1;
    public int Threads { get; init; } = 1;

    /// <summary>Only a live fleet has a <paramref name="strategy"/>. Throws <see cref="InputException"/> for an unknown algorithm or parameter, or a value out of range.</summary>
    public static SearchSettings Read(string algorithm = "auto", IReadOnlyDictionary<string, string>? set = null, Strategy? strategy = null)
    {
        if (!Algorithms.Contains(algorithm)) throw new InputException("algorithm", Names.Unknown("algorithm", algorithm, Algorithms));
        var parameters = new Parameters(set ?? new Dictionary<string, string>());
        var forgetting = strategy switch
        {
            Strategy.None => Forgetting.None,
            Strategy.Restart => Forgetting.Restart,
            Strategy.Eta => Forgetting.Eta,
            Strategy.Tau => Forgetting.Tau,
            _ => Forgetting.Auto,
        };
        var settings = algorithm == "elitist"
            ? new SearchSettings(new FocusSettings(false, 0, 0), Adaptation.Read(forgetting, parameters, lambdaEta: 0.5, lambdaTau: 1), ElitistSettings.Read(parameters, isLive: strategy is not null))
            : new SearchSettings(FocusSettings.Read(parameters, rho: 0.02, focus: 0.7), Adaptation.Read(forgetting, parameters, lambdaEta: 0.2, lambdaTau: 1), null)
            {
                Temperature = parameters.Number("temperature", 1, 0.001, 1000),
            };
        InputError[] errors =
        [
            .. parameters.Unknown.Select(name => new InputError($"set.{Names.Printable(name)}", Names.Unknown($"parameter of {algorithm}", name, parameters.Known))),
            .. parameters.Faults.Select(fault => new InputError($"set.{fault.Name}", $"{fault.Message}, found {Names.Quote(set![fault.Name])}")),
        ];
        return errors.Length == 0 ? settings : throw new InputException(errors);
    }
}
