using System.CommandLine;
using Dispatch.Simulator.Drivers;

namespace Dispatch.Cli.Options;

/// <summary>The flags that give simulated drivers phones. One that is left out has the value in <c>usual</c>.</summary>
internal sealed class PhoneFlags
{
    private const double MostNoise = 10_000;

    private readonly PhoneSettings usual;
    private readonly Option<double?> every;
    private readonly Option<double?> noise;
    private readonly Option<double?> deadSpots;
    private readonly Option<double?> forget;

    public PhoneFlags(Command command, PhoneSettings usual)
    {
        this.usual = usual;
        every = Flags.Number(
            "--fix-every",
            "SECONDS",
            min: 0,
            max: TimeSpan.SecondsPerDay,
            $"How often each driver's phone sends a fix; 0 for never (default {usual.Every ?? 0})"
        );
        noise = Flags.Number(
            "--fix-noise",
            "METRES",
            min: 0,
            max: MostNoise,
            $"The error of a fix (default {usual.Noise})"
        );
        deadSpots = Flags.Number(
            "--dead-spots",
            "SHARE",
            min: 0,
            max: 1,
            $"Of the map, where fixes are lost or delayed (default {usual.DeadSpots})"
        );
        forget = Flags.Number(
            "--forget",
            "SHARE",
            min: 0,
            max: 1,
            $"Of their reports, those that drivers do not send (default {usual.Forget})"
        );
        command.AddAll(every, noise, deadSpots, forget);
    }

    public PhoneSettings Read(ParseResult parsed)
    {
        var seconds = parsed.GetValue(every) ?? usual.Every;
        return new PhoneSettings(
            seconds > 0 ? Math.Max(1, seconds.Value) : null,
            parsed.GetValue(noise) ?? usual.Noise,
            parsed.GetValue(deadSpots) ?? usual.DeadSpots,
            parsed.GetValue(forget) ?? usual.Forget
        );
    }
}
