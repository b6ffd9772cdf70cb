using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;

namespace Dispatch.Contracts.Requests;

/// <summary>Reads the JSON that is neither an event nor a solve request.</summary>
internal static class RequestReader
{
    /// <exception cref="InputException">It has every error.</exception>
    public static Order Quote(ReadOnlySpan<byte> json) => JsonText.Read(json, QuoteRequest.Read).Order;

    /// <exception cref="InputException">It has every error.</exception>
    public static RouteProposal Proposal(ReadOnlySpan<byte> json) => JsonText.Read(json, RouteProposal.Read);
}
