using Dispatch.Contracts.Model;
using Dispatch.Roads.Maps;
using Dispatch.Roads.Traffic;

namespace Dispatch.Roads.Learning;

/// <summary>A factor on the learnt speed of an arc, for a while.</summary>
internal readonly record struct Spell(StreetId Street, double Factor, double From, double Until);

/// <summary>What has been learnt that starts and lapses, as layers on a map. It never changes.</summary>
internal sealed class LearntTraffic
{
    private readonly ILookup<Mode, StreetLayer> layers;

    public LearntTraffic(StreetMap map, IEnumerable<Spell> spells) =>
        layers = spells
            .GroupBy(spell => (spell.Street.Mode, spell.From, spell.Until))
            .ToLookup(
                alike => alike.Key.Mode,
                alike => new StreetLayer([.. SlowdownsOf(map, alike)], alike.Key.From, alike.Key.Until)
            );

    /// <summary>The times at which something starts or lapses.</summary>
    public IEnumerable<double> Changes =>
        layers.SelectMany(ofMode => ofMode).SelectMany(layer => new[] { layer.From, layer.Until });

    public IEnumerable<StreetLayer> For(StreetProfile profile) => layers[Site.ModeOf(profile)];

    private static IEnumerable<Slowdown> SlowdownsOf(StreetMap map, IEnumerable<Spell> spells)
    {
        foreach (var spell in spells)
        {
            if (spell.Street.ArcOn(map) is { } arc)
                yield return new Slowdown(new Cover([new ArcPart(arc, 0, 1)], Segments: 1, []), spell.Factor);
        }
    }
}
