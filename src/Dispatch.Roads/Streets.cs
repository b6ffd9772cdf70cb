using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Roads.Caching;
using Dispatch.Roads.Graphs;
using Dispatch.Roads.Hierarchies;
using Dispatch.Roads.Importing;
using Dispatch.Roads.Legs;
using Dispatch.Roads.Maps;
using Dispatch.Roads.Osm;

namespace Dispatch.Roads;

/// <summary>
/// A map, and each profile's legs on it, which are prepared on first use. All fleets share one. Thread-safe.
/// </summary>
internal sealed class Streets
{
    private readonly Lazy<StreetLegs>[] legs;
    private readonly MapCache? cache;

    private Streets(StreetMap map, string hash, MapCache? cache)
    {
        Map = map;
        Hash = hash;
        this.cache = cache;
        legs = [.. ProfileSet.All.Select(profile => new Lazy<StreetLegs>(() => Prepare(profile)))];
    }

    private Streets(Streets source, Func<StreetGraph, StreetGraph> retime)
    {
        Map = source.Map;
        Hash = source.Hash;
        legs = [.. ProfileSet.All.Select(profile => new Lazy<StreetLegs>(() => source.For(profile).Retimed(retime)))];
    }

    public StreetMap Map { get; }

    /// <summary>Tells one map from another: the SHA-256 of its file, in hexadecimal.</summary>
    public string Hash { get; }

    /// <param name="file">An OpenStreetMap extract.</param>
    /// <param name="cacheFolder">Where what is prepared is kept for the next start. Null keeps nothing.</param>
    /// <param name="notice">Is told of what is amiss but does not stop the work.</param>
    /// <param name="limits">The usual ones, unless given.</param>
    /// <exception cref="InputException">The file cannot be read, or is no usable map.</exception>
    public static Streets Open(
        string file,
        string? cacheFolder = null,
        Action<string>? notice = null,
        MapLimits? limits = null
    )
    {
        limits ??= new MapLimits();
        try
        {
            var hash = HashOf(file, limits);
            var cache = cacheFolder is null ? null : new MapCache(cacheFolder, hash, notice);
            return new Streets(
                cache?.Get("map", Import, CacheFormat.ReadMap, CacheFormat.Write) ?? Import(),
                hash,
                cache
            );
        }
        catch (InputException error)
        {
            throw error.In(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(file, $"cannot be read: {error.Message}");
        }

        StreetMap Import() => MapBuilder.Build(OsmFile.Read(file), limits, text => notice?.Invoke($"{file}: {text}"));
    }

    /// <summary>For a map that has no file.</summary>
    public static Streets Of(StreetMap map)
    {
        var hash = SHA256.HashData(MemoryMarshal.AsBytes(map.Points.Positions.AsSpan()));
        return new Streets(map, Convert.ToHexStringLower(hash), cache: null);
    }

    /// <summary>The legs on empty roads.</summary>
    /// <exception cref="InputException">The map has no street for that profile.</exception>
    public StreetLegs For(StreetProfile profile) => legs[(int)profile].Value;

    /// <summary>The same map with other times on its empty roads, which takes one customisation a profile.</summary>
    public Streets Retimed(Func<StreetGraph, StreetGraph> retime) => new(this, retime);

    private static string HashOf(string path, MapLimits limits)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                "",
                Directory.Exists(path) ? "is a folder, and not a map" : "there is no such file"
            );
        }

        using var file = File.OpenRead(path);
        if (!file.CanSeek)
            throw new InputException("", "is a pipe, and a map is read more than once; save it as a file");

        limits.CheckBytes(file.Length);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    private StreetLegs Prepare(StreetProfile profile)
    {
        var hierarchy = cache?.Get(StreetGraph.NameOf(profile), Dissect, Read, CacheFormat.Write) ?? Dissect();
        return new StreetLegs(new Weights(hierarchy));

        Hierarchy Dissect() => Dissection.Of(GraphBuilder.Build(Map, profile));

        Hierarchy Read(BinaryReader reader) => CacheFormat.ReadHierarchy(reader, Map, profile);
    }
}
