namespace Dispatch.Web.Configuration;

/// <summary>Where a worker listens, whom it lets in, and what its map shows.</summary>
internal sealed record WebOptions
{
    public const string DefaultUrls = "http://127.0.0.1:5080";

    /// <summary>The addresses to listen on, joined by ';'.</summary>
    public string Urls { get; init; } = DefaultUrls;

    /// <summary>With none, every request that reaches the worker may do everything.</summary>
    public ApiKeys Keys { get; init; } = new();

    /// <summary>Allows listening beyond loopback with no keys.</summary>
    public bool RunOpen { get; init; }

    /// <summary>The other sites whose pages may call the worker, joined by ',' or ';'.</summary>
    public string? Origins { get; init; }

    /// <summary>The address of the map's background tiles, with {z}, {x} and {y}.</summary>
    public string? Tiles { get; init; }

    public string? TilesCredit { get; init; }
}
