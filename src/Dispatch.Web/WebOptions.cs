namespace Dispatch.Web;

/// <summary>Where a worker listens, whom it lets in, and what its map shows.</summary>
internal sealed record WebOptions
{
    public const string DefaultUrls = "http://127.0.0.1:5080";

    public string Urls { get; init; } = DefaultUrls;
    public ApiKeys Keys { get; init; } = new();
    public bool RunOpen { get; init; }
    public string? Origins { get; init; }

    /// <summary>The address of the map's background tiles, with {z}, {x} and {y}.</summary>
    public string? Tiles { get; init; }
    public string? TilesCredit { get; init; }
}
