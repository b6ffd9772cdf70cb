using Dispatch.Contracts.Reading;

namespace Dispatch.Web.Http;

/// <summary>The body of an error, as in RFC 9457. <paramref name="Errors"/> lists the faults of bad input.</summary>
internal sealed record Problem(string Type, string Title, int Status, string Detail, IReadOnlyList<InputError>? Errors)
{
    public const string ContentType = "application/problem+json";
}
